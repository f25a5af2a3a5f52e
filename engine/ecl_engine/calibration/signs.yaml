# Words in the heading of a macro file's column, and what a rise in it means for borrowers. The first list that has one
# of its words decides. A policy's own `variables` take the place of these.
bad: [unemployment, inflation, cpi, wpi, prices, repo, oil, crude]
good: [gdp, gva, growth, income, iip, employment]
