"""The fit of the paper's model."""
