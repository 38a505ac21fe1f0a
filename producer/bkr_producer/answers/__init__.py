"""What a user gets back: results, and the exact values in them."""
