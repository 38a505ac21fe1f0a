"""What each way of proving, and each sizeable heuristic, gains."""
