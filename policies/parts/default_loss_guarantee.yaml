# yaml-language-server: $schema=../../schemas/policy.schema.json
#
# Cover from a default loss guarantee, shared among the loans of its pool by their loss.
# A policy that includes this part defines `loss_before_guarantee`, and reads `loss_after_guarantee`.
format: 1
kind: part

inputs:
  dlg_pool: {type: text, optional: true, about: "The pool that a default loss guarantee covers, if it is integral to the contract"}
  dlg_cover: {type: money, optional: true, about: "What is left of that pool's cover after invocations, repeated on each of its loans"}

measurement:
  in_guaranteed_pool: approach == general and dlg_pool is given
  guarantee_pool: if in_guaranteed_pool then dlg_pool else ""
  pooled_loss: if in_guaranteed_pool then round(loss_before_guarantee) else 0
  pool_cover:
    - {when: not in_guaranteed_pool, then: 0}
    - {when: dlg_cover is missing, refuse: a loan in a guaranteed pool needs the cover that the pool has left}
    - {otherwise: dlg_cover}
  loss_after_guarantee:
    - when: in_guaranteed_pool and sum(pool_cover, by=guarantee_pool) != round(pool_cover) * count(by=guarantee_pool)
      refuse: "`dlg_cover` must be the same on every loan of a pool"
    - when: in_guaranteed_pool
      then: pooled_loss - share(min(pool_cover, sum(pooled_loss, by=guarantee_pool)), weight=pooled_loss, by=guarantee_pool)
    - {otherwise: loss_before_guarantee}
