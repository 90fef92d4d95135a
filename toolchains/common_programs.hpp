// What tools/precompiled adds to common.hpp for app/ and tests/. Nothing includes this.
#include <absl/strings/str_format.h>

#include <condition_variable>
#include <filesystem>
#include <fstream>
#include <mutex>
#include <random>
#include <thread>
