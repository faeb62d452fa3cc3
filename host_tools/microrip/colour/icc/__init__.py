"""Printer profiles, in and out."""
