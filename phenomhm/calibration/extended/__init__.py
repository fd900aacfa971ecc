"""The fit of the extended model."""
