"""The reinforcement drawing: one geometry, and the back ends that render it."""
