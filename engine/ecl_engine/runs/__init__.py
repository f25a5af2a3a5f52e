"""Evaluates a policy on a tape, date by date, and keeps the result."""
