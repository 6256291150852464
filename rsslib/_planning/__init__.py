"""For one sample or pairs: the smallest study that reaches a power, and power from chances."""
