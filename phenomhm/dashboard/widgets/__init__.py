"""The page's controls and its look."""
