"""The physics, one topic a file. Import its public names from `insulation_lib`.

Read these four files first. They are the heat balance, which every other calculation uses.
In them, `Numbers` means a float or an array that has been checked, and `choose` is `numpy.where`.

1. `balance`: finds the surface temperature at which the heat through the layers equals the heat
   that leaves the surface.
2. `geometry`: the areas and shape factors of a cylinder, a plane and a sphere.
3. `surface`: radiation, sun, sky and soil.
4. `materials`: the class `Curve`, which integrates a conductivity that varies with temperature.

Then follow one call of `solve`. `solver` checks the arguments and builds the problem, `convection`
gives the coefficient, `roots` iterates, `result` holds the answer, and `notes` warns about it.
`tr` and `phrase` only mark a text for translation, as docs/translation.md explains.

Read the rest by topic, when you need it.

- What the user describes: `pipes`, `shapes`, `surroundings`, `catalogue`, `sizes`.
- Properties of fluids: `air`, `humidity`, `water`.
- Choosing a thickness: `bare`, `sizing`, `money`, `economics`, `design`, `chances`, `rules`.
- A whole line: `fittings`, `lines`, `steam`, and their helpers `line_notes` and `marching`.
- Water vapour in the layers: `vapour`.
- The conductivity of foams: `foams`, `voxels`.
- Tools with no physics: `inputs` checks arguments, `arrays` handles many cases at once, `records`
  compares results, `printing` prints numbers, and `noted_values` attaches notes to a number.

docs/methods.md gives the equations and their limits.
"""
