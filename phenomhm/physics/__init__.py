"""The binary, PN series, the remnant and harmonics. Units are G = c = M = 1 unless stated."""
