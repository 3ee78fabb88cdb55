"""Components, links, loads, claims and answers from CSV files and workbooks."""
