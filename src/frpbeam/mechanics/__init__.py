"""Stress-strain laws, section and member solvers, and elastic statics. No code factors."""
