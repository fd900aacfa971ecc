"""An NR run joined to a PN inspiral."""
