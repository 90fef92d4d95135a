#include <filesystem>
#include <map>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include "kernel/job/job_file.hpp"
#include "kernel/job/sealed.hpp"
#include "tests/support/check.hpp"
#include "tests/support/orders.hpp"
#include "tests/support/process.hpp"

namespace steelpost::test {
namespace {

using Json = nlohmann::json;

// A copy of what one release has left with its users.
struct Stored : Scratch {
  explicit Stored(const std::string& folder) { REQUIRE(run("cp -r '" + folder + "'/. .").status == 0); }

  [[nodiscard]] std::string output_of(const std::string& command) const {
    const Finished finished = run(command);
    REQUIRE_MESSAGE(finished.status == 0, command, ": ", finished.out, finished.err);
    return finished.out;
  }
};

void for_each_release(const std::function<void(const Stored&)>& test) {
  int releases = 0;
  for (const auto& entry : std::filesystem::directory_iterator(project_path("tests/released"))) {
    if (!entry.is_directory()) continue;
    CAPTURE(entry.path().string());
    test(Stored(entry.path()));
    ++releases;
  }
  CHECK(releases > 0);
}

std::map<std::string, int> counts_in(const Json& report) {
  std::map<std::string, int> counts;
  for (const Json& item : report.at("items")) {
    const std::string file = std::filesystem::path(item.at("source").get<std::string>()).filename();
    counts[file + ":" + item.at("line").dump()] += item.at("count").get<int>();
  }
  return counts;
}

// Such as "/items/operations/angle_deg: number".
std::set<std::string> fields_in(const Json& report) {
  std::set<std::string> fields;
  const Json flat = report.flatten();
  for (const auto& [pointer, value] : flat.items()) {
    std::string field;
    std::istringstream steps(pointer);
    for (std::string step; std::getline(steps, step, '/');) {
      if (step.find_first_not_of("0123456789") != std::string::npos) field += "/" + step;
    }
    fields.insert(field + ": " + value.type_name());
  }
  return fields;
}

TEST_CASE("the job's schema has only grown since each release") {
  for_each_release([](const Stored& stored) {
    const std::string today = read_whole(project_path("kernel/job/job.fbs"));
    const auto conforms = [&](const std::string& schema) {
      stored.write("today/job.fbs", schema);
      return stored.run("flatc --conform job.fbs --cpp -o today today/job.fbs").status == 0;
    };
    CHECK(conforms(today));
    CHECK(!conforms(replaced(today, "  version: uint;", "  between: uint;\n  version: uint;")));
  });
}

TEST_CASE("released jobs make every ordered piece within tolerance, in their planned time") {
  for_each_release([](const Stored& stored) {
    const Json report = Json::parse(stored.output_of("steelpost sim out --json"));
    CHECK(counts_in(report) == counts_in(Json::parse(stored.output_of("steelpost check orders --json"))));
    for (const Json& item : report.at("items")) CHECK(item.at("deviation_mm").get<double>() <= 0.5);
    std::set<std::string> machines;
    for (const Json& job : report.at("jobs")) {
      CHECK(job.at("ticks") == job.at("planned_ticks"));
      CHECK(has(stored.output_of("steelpost dump " + job.at("file").get<std::string>()), "piece"));
      machines.insert(job.at("machine").get<std::string>());
    }
    CHECK(machines.size() >= 8);
  });
}

TEST_CASE("a released plant file keeps each of its values") {
  for_each_release([](const Stored& stored) {
    const std::string today = stored.output_of("steelpost plant --plant plant.toml | sed 's/ *#.*//'");
    std::istringstream lines(stored.read("plant.toml"));
    std::size_t machine = 0;
    for (std::string line; std::getline(lines, line);) {
      if (line == "[[machine]]") machine = today.find(line, machine) + 1;
      const std::string section = "\n" + today.substr(machine, today.find("[[machine]]", machine) - machine);
      CHECK_MESSAGE((line == "[[machine]]" || has(section, "\n" + line + "\n")), line);
    }
  });
}

TEST_CASE("a run into a released output folder gives each field that the report had") {
  for_each_release([](const Stored& stored) {
    const Json released = Json::parse(stored.read("out/report.json"));
    const Json report = Json::parse(stored.output_of("steelpost run orders --plant plant.toml --json"));
    CHECK(counts_in(report) == counts_in(released));
    const std::set<std::string> fields = fields_in(report);
    for (const std::string& field : fields_in(released)) CHECK_MESSAGE(fields.contains(field), field);
  });
}

TEST_CASE("each released command, flag, plant key and finding code is still there") {
  for_each_release([](const Stored& stored) {
    const std::string names = stored.read("names.txt");
    for (const char* name : {"steelpost user add --role\n", "[[machine]] kerf_mm\n", "finding MaxBarLen\n"})
      CHECK_MESSAGE(has(names, name), name);
    CHECK(stored.output_of("export LC_ALL=C; '" + project_path("tests/released/names") +
                           "' | sort -u | comm -13 - names.txt") == "");
  });
}

TEST_CASE("a job of a newer version is refused, and the others still run") {
  const Stored stored(project_path("tests/released/0.1"));
  const std::string text = stored.read("out/stirrup-bender-0001.job");
  std::vector<std::uint8_t> bytes(text.begin(), text.end());
  auto* root = flatbuffers::GetMutableSizePrefixedRoot<flatbuffers::Table>(bytes.data());
  REQUIRE(root->SetField<std::uint32_t>(fb::Job::VT_VERSION, kernel::kJobVersion + 1));
  kernel::seal<fb::Job>(bytes);
  stored.write("newer.job", {bytes.begin(), bytes.end()});

  for (const char* command : {"steelpost sim", "steelpost dump", "steelpost-rig run"}) {
    const Finished finished = stored.run(command + std::string(" newer.job"));
    CHECK_MESSAGE(finished.status == 2, command);
    CHECK_MESSAGE(has(finished.err, "newer.job"), finished.err);
    CHECK_MESSAGE(has(finished.err, "a newer steelpost wrote it"), finished.err);
  }
  const Json report = Json::parse(stored.run("steelpost sim newer.job out/bar-bender-0001.job --json").out);
  CHECK(report.at("jobs").size() == 1);
  CHECK(report.at("findings").at(0).at("code") == "JobRefused");
  CHECK(has(report.at("findings").at(0).at("message").get<std::string>(), "Update"));
}

TEST_CASE("a controller refuses a block or a description of a newer version, which come without their job") {
  for (const std::uint32_t version : {kernel::kJobVersion, kernel::kJobVersion + 1}) {
    const bool is_newer = version > kernel::kJobVersion;
    kernel::MachineSpec spec;
    flatbuffers::FlatBufferBuilder out;
    const auto sealed = [&]<typename Root>(flatbuffers::Offset<Root> root, const char* identifier) {
      out.FinishSizePrefixed(root, identifier);
      std::vector<std::uint8_t> bytes(out.GetBufferPointer(), out.GetBufferPointer() + out.GetSize());
      out.Clear();
      kernel::seal<Root>(bytes);
      return bytes;
    };
    // Each list is empty, and so they can all be one.
    const auto empty_list = [&] { return out.CreateVector(std::vector<std::int64_t>()).o; };

    const auto text = out.CreateString("m");
    auto none = empty_list();
    const auto machine = sealed(fb::CreateMachine(out, 1, text, text, 1000, 0.5, none, none, none, none, none, version),
                                kernel::kMachineIdentifier);
    CHECK((kernel::read_machine(machine, spec) == kernel::Refusal::newer_version) == is_newer);

    none = empty_list();
    const auto bytes =
        sealed(fb::CreateBlock(out, 1, 0, true, none, none, none, none, none, none, version), kernel::kBlockIdentifier);
    kernel::Block block;
    CHECK((kernel::verify_block(bytes, spec, block).refusal == kernel::Refusal::newer_version) == is_newer);
  }
}

}  // namespace
}  // namespace steelpost::test
