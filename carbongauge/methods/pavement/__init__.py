"""The pavement method of NTRO 2025."""
