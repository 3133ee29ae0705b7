// The errors that the libraries throw. Each message is written for the user: where, what, and what to try.
#pragma once

#include <stdexcept>

namespace discwave {

class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A case, table, argument or path that cannot be used. Exit status 2.
class InputError : public Error {
 public:
  using Error::Error;
};

/// A computation that did not converge or did not stay finite. Exit status 3.
class NumericalError : public Error {
 public:
  using Error::Error;
};

/// Reading or writing failed part-way. Exit status 3.
class IoError : public Error {
 public:
  using Error::Error;
};

/// The work was asked to stop, and can be resumed. Exit status 75.
class Stopped : public Error {
 public:
  using Error::Error;
};

}  // namespace discwave
