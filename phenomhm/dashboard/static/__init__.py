"""The Explore tab as one HTML file with no server. The library tabulates, and a script scales and adds."""
