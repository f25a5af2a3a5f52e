"""What the screens ask for. Each function takes the folder first, and knows nothing of the browser."""
