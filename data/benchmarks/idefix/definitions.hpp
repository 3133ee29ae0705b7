// An axisymmetric, adiabatic gas with three components of velocity.
#define GEOMETRY SPHERICAL
#define DIMENSIONS 2
#define COMPONENTS 3
