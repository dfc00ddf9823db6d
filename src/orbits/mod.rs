//! Orbits of a finite matrix group on subspaces.
