"""Seven modes up to q = 20, with no joins."""
