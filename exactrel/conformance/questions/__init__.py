"""Cases that ask for something other than a reliability, and how their answers are marked."""
