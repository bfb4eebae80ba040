"""The workbook as static pages, with recorded panels. `build.build` makes them."""
