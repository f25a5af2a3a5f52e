"""Evidence about a run or a policy, from other readers of the same graph."""
