"""One module for each name under /api/, with a function for each method it takes."""
