"""Readers for the tables that are no pivot tables: lists of words, and grids too damaged to have labels."""
