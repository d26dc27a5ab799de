"""The two Korean standards for glass bars."""
