"""The physical bars of a member: where each one stands, starts and stops, and the stirrups round them."""
