// Prints the levels in an appliance's messages. It reads those of the levels and refresh streams from standard input,
// each after its length as a little-endian uint32. With an Aeron client, call onMessage from the fragment handler.

#include <cstdint>
#include <iostream>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <unordered_map>
#include <vector>

#include "io_levelwire_codecs_sbe/Directory.h"
#include "io_levelwire_codecs_sbe/IndexClose.h"
#include "io_levelwire_codecs_sbe/Levels.h"
#include "io_levelwire_codecs_sbe/MessageHeader.h"

using namespace io::levelwire::codecs::sbe;

namespace {

constexpr std::uint32_t MAX_MESSAGE_LENGTH = 1280;

// A level is an integer of 10^-decimals. A double would not hold every one exactly.
std::string toDecimal(std::int64_t level, std::size_t decimals) {
    std::string digits = std::to_string(level).substr(level < 0 ? 1 : 0);
    if (decimals > 0) {
        digits.insert(0, digits.size() > decimals ? 0 : decimals + 1 - digits.size(), '0');
        digits.insert(digits.size() - decimals, ".");
    }
    return level < 0 ? "-" + digits : digits;
}

// Prints each level that is newer than its index's last. It asks for nothing again: after a gap, the refresh gives the latest.
class LevelPrinter {
public:
    void onMessage(char *bytes, std::uint64_t length) {
        MessageHeader header(bytes, length);
        if (header.schemaId() != Levels::sbeSchemaId()) {
            return;
        }
        if (header.templateId() == Directory::sbeTemplateId()) {
            Directory directory;
            Stamp &stamp = wrap(directory, header, bytes, length);
            for (auto &entry = directory.entries(); entry.hasNext();) {
                entry.next();
                indices[entry.index()].id = entry.getIdAsString();
                print(stamp, entry);
            }
        } else if (header.templateId() == Levels::sbeTemplateId()) {
            Levels levels;
            Stamp &stamp = wrap(levels, header, bytes, length);
            for (auto &entry = levels.entries(); entry.hasNext();) {
                print(stamp, entry.next());
            }
        } else if (header.templateId() == IndexClose::sbeTemplateId()) {
            IndexClose close;
            Stamp &stamp = wrap(close, header, bytes, length);
            if (close.superseded() != Bool::TRUE) {
                print(stamp, close);
            }
        }
    }

private:
    struct IndexState {
        std::string id;
        std::string line;
        std::int32_t run = 0;
        std::int64_t sequence = -1;
    };

    std::unordered_map<std::int64_t, IndexState> indices;

    // The block length and version come from the header, so that messages of a later schema still decode.
    template <typename Message>
    static Stamp &wrap(Message &message, MessageHeader &header, char *bytes, std::uint64_t length) {
        return message
            .wrapForDecode(bytes, MessageHeader::encodedLength(), header.blockLength(), header.version(), length)
            .stamp();
    }

    template <typename Entry>
    void print(Stamp &stamp, Entry &entry) {
        auto found = indices.find(entry.index());
        if (found == indices.end() || entry.level() == Entry::levelNullValue()) {
            return;
        }
        IndexState &index = found->second;
        if (stamp.run() == index.run && stamp.sequence() <= index.sequence) {
            return;
        }
        std::string line = index.id + " " + toDecimal(entry.level(), entry.decimals()) + " " + Status::c_str(entry.status());
        // A refresh has a later number whenever anything else was published, so it counts only if it differs.
        bool isRefresh = std::is_same<Entry, Directory::Entries>::value;
        if (!isRefresh || line != index.line) {
            std::cout << line << std::endl;
            index.line = line;
        }
        index.run = stamp.run();
        index.sequence = stamp.sequence();
    }
};

}  // namespace

int main() {
    LevelPrinter printer;
    std::vector<char> message(MAX_MESSAGE_LENGTH);
    try {
        while (std::cin.peek() != std::char_traits<char>::eof()) {
            std::uint32_t length = 0;
            std::cin.read(reinterpret_cast<char *>(&length), sizeof length);
            length = SBE_LITTLE_ENDIAN_ENCODE_32(length);
            if (length > MAX_MESSAGE_LENGTH) {
                throw std::runtime_error("a message cannot be " + std::to_string(length) + " bytes long");
            }
            if (!std::cin.read(message.data(), length)) {
                throw std::runtime_error("the input ends within a message");
            }
            printer.onMessage(message.data(), length);
        }
    } catch (const std::exception &e) {
        std::cerr << "print_levels: " << e.what() << '\n';
        return 2;
    }
}
