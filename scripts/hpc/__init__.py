"""The parts of measure_hpc.py."""
