"""The operations that other programs call, over standard input and output or over HTTP."""
