"""The exact models: the best policy under each paper's assumptions, with no approximation."""
