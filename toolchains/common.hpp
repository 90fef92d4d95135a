// The libraries' headers that most sources need, for tools/precompiled. Nothing includes this.
// <filesystem> and <iomanip> stay out: their std::quoted would be chosen over the readers' own.
#include <absl/status/statusor.h>
#include <flatbuffers/flatbuffers.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <functional>
#include <map>
#include <memory>
#include <numeric>
#include <optional>
#include <ranges>
#include <set>
#include <span>
#include <sstream>
#include <string>
#include <variant>
#include <vector>
