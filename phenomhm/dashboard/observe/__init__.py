"""The Observe tab: the model over a detector's strain."""
