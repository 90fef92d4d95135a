#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include <cstdlib>

int main(int argc, char** argv) {
  // Every run tries the same cases, unless RC_PARAMS asks for others.
  setenv("RC_PARAMS", "seed=20260101 max_success=150 noshrink=1", 0);
  return doctest::Context(argc, argv).run();
}
