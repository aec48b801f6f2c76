"""From sections to the stretch, under each assembly."""
