"""Training the neural scorer. Only this package imports torch."""
