"""Choosing the bars and stirrups of a member."""
