"""The checks that apply any design code along a member."""
