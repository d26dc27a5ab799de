"""ACI CODE-440.11 and the ACI 440.1R guides."""
