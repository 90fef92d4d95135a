#pragma once

#include <filesystem>

#include "postproc/formats/inputs.hpp"
#include "postproc/plan/plan.hpp"

// The answer of `check --feedback`.
namespace steelpost::app {

// Whether `entry` is the feedback file, and holds no more than an earlier answer.
bool is_earlier_feedback(const std::filesystem::path& entry, const std::filesystem::path& feedback);

// What the production test service says of an order, here and at the station.
void write_test_answer(const postproc::Order& order, const std::vector<postproc::Assignment>& assignments,
                       std::ostream& out);

// `assignments` may be empty. A failure is a finding of `order`, and no file in `read` is ever written over.
void write_feedback_file(const std::filesystem::path& path, const std::vector<postproc::InputFile>& read,
                         const std::vector<postproc::Assignment>& assignments, postproc::Order& order);

}  // namespace steelpost::app
