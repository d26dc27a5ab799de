"""Choose the bars and stirrups of a member. `choose.design_beam` is the way in.

The modules use these terms:

- A *face* is the bottom or the top of the member, named by the bending that puts it in tension.
- *Continuous bars* run the whole length of a face. *Added bars* lie around one peak of the moment.
- A *region* is the part of a face around one peak: a span at the bottom, or a support at the top.
- A *group* is a set of added bars that start and stop together.
- A *stirrup type* is a size of stirrup with a number of legs, at any spacing.
- A *cell* is one short length of the grid on which the demands are known.
- A *mark* is one line of the bar schedule: bars of one size, shape and length.
"""
