#include <absl/strings/escaping.h>
#include <sodium.h>

#include <sstream>

#include "app/cli/feedback.hpp"
#include "app/station/base/files.hpp"
#include "app/station/base/worker.hpp"
#include "app/station/desk/checked.hpp"
#include "app/station/desk/folders.hpp"
#include "app/station/desk/texts.hpp"
#include "app/station/desk/unfinished.hpp"
#include "app/station/desk/watched_folder.hpp"
#include "postproc/formats/pxml/nodes.hpp"

namespace steelpost::station {
namespace {

namespace fs = std::filesystem;

constexpr std::int64_t kMostAnswers = 1000;

std::string feedback_for(const Site& site, postproc::Order order) {
  const Checked checked(site, std::move(order));
  std::ostringstream text;
  app::write_test_answer(checked.report.order, checked.assignments, text);
  return std::move(text).str();
}

// Watches pts/request, and pts/CLIENT/request for each client that has a folder of its own.
class FolderService final : public Part {
 public:
  explicit FolderService(Site& site)
      : site_(site), home_(site.folder("pts")), worker_("test service", poll_ms(site.options.settle_ms), [this] {
          look();
          return false;
        }) {}

 private:
  void look() {
    std::set<fs::path> pairs{home_};
    std::error_code error;
    for (fs::directory_iterator entry(home_, error); !error && entry != fs::directory_iterator();
         entry.increment(error)) {
      const fs::path name = entry->path().filename();
      std::error_code ignored;
      if (name != "request" && name != "feedback" && fs::is_directory(entry->path() / "request", ignored))
        pairs.insert(entry->path());
    }
    std::erase_if(folders_, [&](const auto& known) { return !pairs.contains(known.first); });
    std::string trouble;
    for (const fs::path& pair : pairs) {
      WatchedFolder& folder = folders_.try_emplace(pair, pair / "request", site_.options.settle_ms).first->second;
      for (const Arrival& arrival : folder.look()) {
        try {
          if (!arrival.is_folder && arrival.fault.empty()) answer(pair, arrival);
        } catch (const std::runtime_error& failure) {
          trouble = failure.what();
        }
      }
      if (trouble.empty()) folder.rest();
    }
    if (!trouble.empty()) throw std::runtime_error(trouble);
  }

  // The request goes last, so that a crash costs only a second answer.
  void answer(const fs::path& pair, const Arrival& arrival) {
    site_.need_room(0);
    const fs::path requests = pair / "request";
    KeptFiles files(site_, {{requests}, true});
    files.add_input(arrival.name);
    postproc::Order order = files.read_order();
    if (!arrival.is_overdue && looks_unfinished(files, order)) return;
    if (!arrival.has_lingered && may_go_on(files, order)) return;
    const std::string feedback = feedback_for(site_, std::move(order));
    if (look_at(requests, arrival.name).stamp != arrival.stamp) return;
    fs::create_directories(pair / "feedback");
    write_whole(pair / "feedback" / arrival.name, feedback);
    // A client may answer the feedback at once, with a request of the same name.
    if (look_at(requests, arrival.name).stamp == arrival.stamp) fs::remove(requests / arrival.name);
  }

  Site& site_;
  fs::path home_;
  std::map<fs::path, WatchedFolder> folders_;
  Worker worker_;
};

std::string document_in(const Call& call) {
  std::optional<std::string> encoded;
  const std::string body = postproc::decode(std::string(call.body)).text;
  if (postproc::trimmed(body).starts_with('<')) {
    pugi::xml_document xml;
    const auto node = xml.load_buffer(body.data(), body.size(), pugi::parse_default, pugi::encoding_utf8)
                          ? postproc::pxml::child_of(xml.document_element(), "PxmlDocument")
                          : pugi::xml_node();
    if (!node.empty()) encoded = postproc::pxml::text_of(node);
  } else {
    for (auto& [name, value] : read_fields(body)) {
      if (postproc::same_ignoring_case(name, "PxmlDocument")) encoded = std::move(value);
    }
  }
  std::string document;
  if (!encoded || !absl::Base64Unescape(*encoded, &document))
    throw Refusal(Why::bad_request, "BadField", "The body must be JSON or XML with the PxmlDocument in Base64.");
  return document;
}

// One word, in the form that the client asks for.
Answer word_for(const Call& call, const std::string& word) {
  if (call.accept.find("json") != std::string::npos) return {Json(word)};
  if (call.accept.find("xml") != std::string::npos && call.accept.find("html") == std::string::npos)
    return {"<string>" + word + "</string>", "application/xml"};
  return {word, "text/plain"};
}

Answer start_test(Site& site, const Call& call) {
  site.need_room(call.body.size());
  const std::string feedback =
      feedback_for(site, KeptFiles::of_upload(site, "request.pxml", document_in(call)).read_order());
  std::string random(16, '\0');
  randombytes_buf(random.data(), random.size());
  const std::string name = digest_of(random);
  site.database.write([&](Sql& sql) {
    const std::int64_t id = sql.insert("INSERT INTO test_answers VALUES (NULL, ?, ?)", {name, Blob{feedback}});
    sql.run("DELETE FROM test_answers WHERE id <= ?", {id - kMostAnswers});
    audit(sql, call.user, "test", "request " + name);
  });
  return word_for(call, name);
}

std::string stored_feedback(Site& site, const Call& call) {
  std::optional<std::string> feedback;
  site.database.read([&](Sql& sql) {
    feedback = sql.text("SELECT feedback FROM test_answers WHERE name = ?", {call.text("TestID")});
  });
  if (!feedback) throw Refusal(Why::not_found, "NotFound", "There is no such test. Send the request again.");
  return std::move(*feedback);
}

}  // namespace

std::unique_ptr<Part> open_test_service(Site& site, Routes& routes) {
  for (const char* name : {"pts/request", "pts/feedback"}) std::ignore = site.folder(name);
  routes.push_back({"POST",
                    "/PTS",
                    Access::operator_or_mes,
                    "Tests the PxmlDocument (Base64) of a JSON or XML body against the plant, and gives a TestID",
                    {},
                    [&](const Call& call) { return start_test(site, call); },
                    true});
  routes.push_back({"GET",
                    "/PTS/{TestID}/Status",
                    Access::viewer,
                    "FeedbackAvailable, as a test is done when it has an id",
                    {},
                    [&](const Call& call) {
                      stored_feedback(site, call);
                      return word_for(call, "FeedbackAvailable");
                    }});
  routes.push_back(
      {"GET", "/PTS/{TestID}/Feedback", Access::viewer, "The test's PXML feedback", {}, [&](const Call& call) {
         return Answer(stored_feedback(site, call), "application/xml");
       }});
  routes.push_back({"DELETE", "/PTS/{TestID}", Access::operator_or_mes, "Forgets a test", {}, [&](const Call& call) {
                      stored_feedback(site, call);
                      site.database.write(
                          [&](Sql& sql) { sql.run("DELETE FROM test_answers WHERE name = ?", {call.text("TestID")}); });
                      return Answer(Json::object());
                    }});
  return std::make_unique<FolderService>(site);
}

}  // namespace steelpost::station
