"""Work on many beams: design search, validation, batches, sweeps and reliability."""
