"""The summaries and figures of batches, sweeps, reliability and validation."""
