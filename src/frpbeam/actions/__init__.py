"""Load cases, combinations, vehicles and envelopes, for any code."""
