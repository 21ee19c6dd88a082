"""The parts of compare.py and losses.py."""
