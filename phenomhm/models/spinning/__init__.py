"""The spinning model: seven modes of binaries with aligned spins."""
