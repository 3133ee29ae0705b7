# What Doxygen is shown of a header. Breathe would declare the namespace again for each file, and Sphinx cannot parse a
# lambda as a member's initial value.
/^namespace discwave {$/d
/^}  \/\/ namespace discwave$/d
s/ = \[\].*};$/;/
