"""The workbench: `screens` draws, and `work` does what they ask, in other processes."""
