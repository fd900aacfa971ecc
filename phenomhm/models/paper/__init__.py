"""The model of Mehta, Mishra, Varma & Ajith (arXiv:1708.03501)."""
