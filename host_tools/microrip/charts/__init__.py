"""Test charts: which patches, where on the page, and their readings off the virtual press."""
