"""Work on many beams at once: batches, sweeps, reliability, and validation against tests."""
