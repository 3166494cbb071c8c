"""Schedules: lists of connections, read from files as people save them."""
