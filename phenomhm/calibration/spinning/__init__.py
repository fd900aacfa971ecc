"""The fit of the spinning model, and the sets of binaries that train and test it."""
