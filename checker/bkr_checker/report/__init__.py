"""What `check` prints. It words the exact values of a verdict, and decides nothing."""
