"""Training a LoRA adapter (Hu et al.) for a GGUF model, on the CPU. It needs torch and gguf."""
