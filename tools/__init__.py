"""What builds and checks the book. None of it ships with the library."""
