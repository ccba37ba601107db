"""The work of an experiment, in steps whose results are kept under a hash of all that they depend on."""
