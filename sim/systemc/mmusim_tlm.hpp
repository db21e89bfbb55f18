// mmusim's cycle model as a loosely timed TLM-2.0 interconnect. Link with libmmusim and SystemC.
//
//   core --(virtual)--> TlmMmu --(physical)--> memory
//                          `---(PTEs)--------> walker
//
// A transaction's delay grows by the MMU's cycles, and by what the targets annotate on the walk and
// the data. A fault gives TLM_ADDRESS_ERROR_RESPONSE and leaves the address as it was. An access
// across a 4K boundary gives TLM_BURST_ERROR_RESPONSE. There is no DMI and no debug transport.
#ifndef MMUSIM_TLM_HPP
#define MMUSIM_TLM_HPP

#include <algorithm>
#include <memory>
#include <mutex>
#include <stdexcept>
#include <string>

#include <systemc>
#include <tlm>
#include <tlm_utils/simple_initiator_socket.h>
#include <tlm_utils/simple_target_socket.h>

#include <mmusim.h>

namespace mmusim {

// Optional on a transaction: marks a read as a fetch, and tells a fault from a bus error.
struct Translation : tlm::tlm_extension<Translation> {
    bool fetch = false;
    mmusim_fault fault = MMUSIM_NO_FAULT;

    tlm_extension_base *clone() const override {
        return new Translation(*this);
    }
    void copy_from(const tlm_extension_base &other) override {
        *this = static_cast<const Translation &>(other);
    }
};

class TlmMmu : public sc_core::sc_module {
  public:
    tlm_utils::simple_target_socket<TlmMmu, 64> core{"core"};
    tlm_utils::simple_initiator_socket<TlmMmu, 64> memory{"memory"};
    tlm_utils::simple_initiator_socket<TlmMmu, 64> walker{"walker"};

    // Throws std::invalid_argument for hardware that cannot be built.
    TlmMmu(const sc_core::sc_module_name &name, const mmusim_config &config,
           const sc_core::sc_time &clockPeriod)
        : sc_module(name), period(clockPeriod) {
        char error[ErrorBytes];
        adopt(mmusim_create(&config, serveWalker, this, error, sizeof error), error);
    }

    // The same from the program's options, as in "--machine skylake".
    TlmMmu(const sc_core::sc_module_name &name, const std::string &options,
           const sc_core::sc_time &clockPeriod)
        : sc_module(name), period(clockPeriod) {
        char error[ErrorBytes];
        adopt(mmusim_create_from_options(options.c_str(), serveWalker, this, error, sizeof error),
              error);
    }

    // These two wait for a walk in progress, so while one may be, call them from a thread process.
    void setContext(const mmusim_context &context) {
        std::lock_guard<sc_core::sc_mutex> turn(busy);
        mmusim_set_context(model.get(), &context);
    }

    // SFENCE.VMA, with nullptr for x0.
    void fence(const uint64_t *address, const uint16_t *asid, sc_core::sc_time &delay) {
        std::lock_guard<sc_core::sc_mutex> turn(busy);
        delay += period * static_cast<double>(mmusim_fence(model.get(), address, asid));
    }

    // `cycles` is the MMU's own: what memory annotates is time, and is not counted there.
    mmusim_counters counters() const {
        return mmusim_read_counters(model.get());
    }

    // These two throw std::invalid_argument where libmmusim's functions find no such name.
    uint64_t counter(const std::string &key) const {
        uint64_t value = 0;
        if (!mmusim_read_counter(model.get(), key.c_str(), &value)) {
            throw std::invalid_argument("there is no counter " + key);
        }
        return value;
    }

    std::string option(const std::string &key) const {
        const char *value = mmusim_option(model.get(), key.c_str());
        if (value == nullptr) {
            throw std::invalid_argument("this MMU has no option " + key);
        }
        return value;
    }

  private:
    static constexpr uint64_t PageBytes = 4096;
    static constexpr size_t ErrorBytes = 512;

    void adopt(mmusim_mmu *created, const char *error) {
        if (created == nullptr) {
            throw std::invalid_argument(error);
        }
        model.reset(created);
        core.register_b_transport(this, &TlmMmu::transport);
    }

    void transport(tlm::tlm_generic_payload &payload, sc_core::sc_time &delay) {
        unsigned span = payload.get_data_length();
        if (payload.get_streaming_width() != 0) {
            span = std::min(span, payload.get_streaming_width());
        }
        if (payload.get_address() % PageBytes + span > PageBytes) {
            payload.set_response_status(tlm::TLM_BURST_ERROR_RESPONSE);
            return;
        }
        auto *details = payload.get_extension<Translation>();
        mmusim_kind read = details != nullptr && details->fetch ? MMUSIM_FETCH : MMUSIM_LOAD;
        mmusim_translation result =
            translate(payload.get_address(), payload.is_write() ? MMUSIM_STORE : read, delay);
        if (details != nullptr) {
            details->fault = result.fault;
        }
        if (result.fault != MMUSIM_NO_FAULT) {
            payload.set_response_status(tlm::TLM_ADDRESS_ERROR_RESPONSE);
            return;
        }
        payload.set_address(result.physical);
        memory->b_transport(payload, delay);
        payload.set_dmi_allowed(false); // a direct pointer would go round the TLB
    }

    mmusim_translation translate(uint64_t address, mmusim_kind kind, sc_core::sc_time &delay) {
        std::lock_guard<sc_core::sc_mutex> turn(busy); // memory may wait in the middle of a walk
        walkDelay = &delay;
        delay += period; // the lookup comes before any walk
        mmusim_translation result = mmusim_translate(model.get(), address, kind);
        delay += period * static_cast<double>(result.cycles - 1);
        return result;
    }

    // The base protocol has no atomic operation, so a swap is a read and then a write.
    static bool serveWalker(void *host, mmusim_pte_access *access) {
        auto *mmu = static_cast<TlmMmu *>(host);
        if (!mmu->accessPte(tlm::TLM_READ_COMMAND, access->address, access->found)) {
            return false;
        }
        return !access->swap || access->found != access->expected ||
               mmu->accessPte(tlm::TLM_WRITE_COMMAND, access->address, access->desired);
    }

    bool accessPte(tlm::tlm_command command, uint64_t address, uint64_t &pte) {
        tlm::tlm_generic_payload payload;
        payload.set_command(command);
        payload.set_address(address);
        payload.set_data_ptr(reinterpret_cast<unsigned char *>(&pte));
        payload.set_data_length(sizeof pte);
        payload.set_streaming_width(sizeof pte);
        walker->b_transport(payload, *walkDelay);
        return payload.is_response_ok();
    }

    std::unique_ptr<mmusim_mmu, void (*)(mmusim_mmu *)> model{nullptr, mmusim_destroy};
    sc_core::sc_time period;
    sc_core::sc_mutex busy{"busy"};
    sc_core::sc_time *walkDelay = nullptr;
};

} // namespace mmusim

#endif
