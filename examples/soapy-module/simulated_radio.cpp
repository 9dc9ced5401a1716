// A SoapySDR module for the radio of `testbench simulate`: driver=testbench,port=N. It connects to 127.0.0.1 only.
// With like=uhd, lime, pluto or 8-bit it has the habits of that kind of radio, and bufflen sets the samples in a buffer.
// With fault=overflow, stall, drop, underflow or pause, its streams misbehave as a real radio's can.
#include <SoapySDR/Device.hpp>
#include <SoapySDR/Registry.hpp>
#include <SoapySDR/Time.hpp>
#include <arpa/inet.h>
#include <chrono>
#include <cmath>
#include <complex>
#include <deque>
#include <poll.h>
#include <stdexcept>
#include <sys/socket.h>
#include <thread>
#include <unistd.h>

namespace {

using Sample = std::complex<float>;
using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

constexpr size_t SampleBytes = sizeof(Sample), LargestPiece = 1 << 16;

// A faulty stream goes wrong once it has moved this many samples.
constexpr size_t SoundSamples = 100000;

struct Habits {
    std::string format = "CF32";
    double steps = 0;               // of the transmit converter, up to full scale; 0 for none
    size_t buffer = 1024;           // samples
    bool stampsTime = true;
    bool hasStatus = true;
    bool confirmsBurst = true;      // and reports a gap before that
    bool underflowsIdle = false;    // whenever the transmit queue has been empty for 100 ms
    bool sendsPartBuffer = true;
    bool refusesGainMode = false;
    bool overflowsInStatus = false;
};

Habits habitsOf(const std::string &kind)
{
    Habits habits;
    if (kind == "uhd") { // an X310
        habits.format = "CS16";
        habits.steps = 32767;
        habits.buffer = 1996;
        habits.refusesGainMode = true;
    } else if (kind == "lime") {
        habits.format = "CS16";
        habits.steps = 2047;
        habits.buffer = 1020;
        habits.confirmsBurst = false;
        habits.underflowsIdle = habits.overflowsInStatus = true;
    } else if (kind == "pluto") {
        habits.format = "CS16";
        habits.steps = 2047;
        habits.buffer = 4096;
        habits.stampsTime = habits.hasStatus = habits.confirmsBurst = false;
    } else if (kind == "8-bit") { // a HackRF
        habits.format = "CS8";
        habits.steps = 127;
        habits.buffer = 131072;
        habits.stampsTime = habits.confirmsBurst = habits.sendsPartBuffer = false;
        habits.underflowsIdle = true;
    } else if (!kind.empty()) {
        throw std::runtime_error("like must be uhd, lime, pluto or 8-bit");
    }
    return habits;
}

struct Tuning {
    double direction, rate = 1e6, frequency = 100e6, gain = 0;
};

struct Event {
    int code, flags;
};

struct Connection {
    int direction;
    bool takesBytes;
    int socket = -1;
    size_t samples = 0;
    bool wentWrong = false;
    std::vector<Sample> burst = {};
    std::deque<Event> events = {};
    Clock::time_point started = Clock::now();
};

class SimulatedRadio : public SoapySDR::Device {
public:
    explicit SimulatedRadio(SoapySDR::Kwargs args)
        : port(std::stoi(args.at("port"))), fault(args["fault"]), habits(habitsOf(args["like"]))
    {
        if (args.count("bufflen") != 0)
            habits.buffer = std::max(1ul, std::stoul(args["bufflen"]));
        close(dial());
    }

    std::string getDriverKey() const override { return "testbench"; }
    std::string getHardwareKey() const override { return "TestBench simulator: SDR"; }
    size_t getNumChannels(int) const override { return 1; }
    std::vector<std::string> getStreamFormats(int, size_t) const override { return {"CF32"}; }
    size_t getStreamMTU(SoapySDR::Stream *) const override { return habits.buffer; }

    std::string getNativeStreamFormat(int, size_t, double &fullScale) const override
    {
        fullScale = habits.steps + 1;
        return habits.format;
    }

    void setSampleRate(int direction, size_t, double rate) override { tuning[direction].rate = rate; }
    double getSampleRate(int direction, size_t) const override { return tuning[direction].rate; }
    void setGain(int direction, size_t, double gain) override { tuning[direction].gain = gain; }
    double getGain(int direction, size_t) const override { return tuning[direction].gain; }
    double getFrequency(int direction, size_t) const override { return tuning[direction].frequency; }

    void setGainMode(int, size_t, bool) override
    {
        if (habits.refusesGainMode)
            throw std::runtime_error("this radio has no automatic gain");
    }

    // The synthesiser has steps of 7 kHz, so a driver must read back where it landed.
    void setFrequency(int direction, size_t, double frequency, const SoapySDR::Kwargs &) override
    {
        tuning[direction].frequency = 7e3 * static_cast<long long>(frequency / 7e3);
    }

    SoapySDR::Stream *setupStream(int direction, const std::string &format, const std::vector<size_t> &,
                                  const SoapySDR::Kwargs &) override
    {
        bool takesBytes = format == "CS8" && format == habits.format && direction == SOAPY_SDR_TX;
        if (format != "CF32" && !takesBytes)
            throw std::runtime_error(format + " is not supported");
        return reinterpret_cast<SoapySDR::Stream *>(new Connection{direction, takesBytes});
    }

    int activateStream(SoapySDR::Stream *stream, int, long long, size_t) override
    {
        Connection &connection = of(stream);
        connection.socket = dial();
        transmit(connection.socket, &tuning[connection.direction], sizeof(Tuning));
        if (connection.direction == SOAPY_SDR_TX && habits.underflowsIdle)
            connection.events.push_back({SOAPY_SDR_UNDERFLOW, 0});
        return 0;
    }

    int deactivateStream(SoapySDR::Stream *stream, int, long long) override
    {
        Connection &connection = of(stream);
        bool sent = connection.burst.empty() || radiate(connection);
        shutdown(connection.socket, SHUT_RDWR);
        return sent ? 0 : SOAPY_SDR_STREAM_ERROR;
    }

    void closeStream(SoapySDR::Stream *stream) override
    {
        close(of(stream).socket);
        delete &of(stream);
    }

    int readStream(SoapySDR::Stream *stream, void *const *buffers, size_t count, int &flags, long long &timeNs,
                   long timeoutUs) override
    {
        Connection &connection = of(stream);
        count = std::min<size_t>(count, 1000); // short reads, as most radios give
        if (!ready(fault == "stall" ? -1 : connection.socket, timeoutUs))
            return SOAPY_SDR_TIMEOUT;
        if (fault == "overflow" && connection.samples > SoundSamples)
            return SOAPY_SDR_OVERFLOW;
        if (isDue(connection, "drop"))
            dropBuffer(connection);
        flags = habits.stampsTime ? SOAPY_SDR_HAS_TIME : 0;
        timeNs = SoapySDR::ticksToTimeNs(static_cast<long long>(connection.samples), tuning[SOAPY_SDR_RX].rate);
        ssize_t bytes = recv(connection.socket, buffers[0], count * SampleBytes, MSG_WAITALL);
        if (bytes <= 0)
            return SOAPY_SDR_TIMEOUT;
        connection.samples += bytes / SampleBytes;
        return static_cast<int>(bytes / SampleBytes);
    }

    int writeStream(SoapySDR::Stream *stream, const void *const *buffers, size_t count, int &flags, long long, long) override
    {
        Connection &connection = of(stream);
        if (connection.samples == 0)
            connection.started = Clock::now();

        // The writer is held up for longer than all that it has written lasts, and only UHD has a word for that.
        if (isDue(connection, "pause"))
            std::this_thread::sleep_for(Seconds(0.05 + connection.samples / tuning[SOAPY_SDR_TX].rate));
        if (!habits.confirmsBurst && isDue(connection, "underflow"))
            connection.events.push_back({SOAPY_SDR_UNDERFLOW, 0});
        for (size_t n = 0; n < count; n++)
            connection.burst.emplace_back(convert(connection, buffers[0], 2 * n), convert(connection, buffers[0], 2 * n + 1));
        connection.samples += count;
        if ((flags & SOAPY_SDR_END_BURST) != 0 && habits.confirmsBurst) {
            if (!radiate(connection))
                return SOAPY_SDR_STREAM_ERROR;

            // The news of a gap comes from the radio, as late as may be.
            if (fault == "underflow" || fault == "pause")
                connection.events.push_back({SOAPY_SDR_UNDERFLOW, 0});
            connection.events.push_back({0, SOAPY_SDR_END_BURST});
        }
        return static_cast<int>(count);
    }

    int readStreamStatus(SoapySDR::Stream *stream, size_t &, int &flags, long long &, long timeoutUs) override
    {
        Connection &connection = of(stream);
        if (!habits.hasStatus || (connection.direction == SOAPY_SDR_RX && !habits.overflowsInStatus))
            return SOAPY_SDR_NOT_SUPPORTED;
        if (connection.direction == SOAPY_SDR_TX && habits.underflowsIdle && hasBeenIdle(connection))
            connection.events.push_back({SOAPY_SDR_UNDERFLOW, 0});
        if (connection.events.empty()) {
            usleep(static_cast<useconds_t>(timeoutUs));
            return SOAPY_SDR_TIMEOUT;
        }
        Event event = connection.events.front();
        connection.events.pop_front();
        flags = event.flags;
        return event.code;
    }

private:
    int port;
    std::string fault;
    Habits habits;
    Tuning tuning[2] = {{SOAPY_SDR_TX}, {SOAPY_SDR_RX}};

    static Connection &of(SoapySDR::Stream *stream) { return *reinterpret_cast<Connection *>(stream); }

    // True once in a stream's life, if this is the radio's fault.
    bool isDue(Connection &connection, const char *name) const
    {
        bool due = fault == name && !connection.wentWrong && connection.samples > SoundSamples;
        connection.wentWrong |= due;
        return due;
    }

    // True once for each 100 ms in which the radio has had nothing to send.
    bool hasBeenIdle(Connection &connection) const
    {
        Seconds written(connection.samples / tuning[SOAPY_SDR_TX].rate);
        bool idle = Clock::now() - connection.started > written + Seconds(0.1);
        if (idle)
            connection.started = Clock::now() - std::chrono::duration_cast<Clock::duration>(written);
        return idle;
    }

    void dropBuffer(Connection &connection) const
    {
        std::vector<Sample> lost(habits.buffer);
        recv(connection.socket, lost.data(), lost.size() * SampleBytes, MSG_WAITALL);
        connection.samples += lost.size();
        connection.events.push_back({SOAPY_SDR_OVERFLOW, 0});
    }

    // Modules cut towards zero, so whatever lies below one step is lost.
    float convert(const Connection &connection, const void *values, size_t index) const
    {
        if (connection.takesBytes)
            return static_cast<float>(static_cast<const int8_t *>(values)[index] / habits.steps);
        float value = static_cast<const float *>(values)[index];
        return habits.steps == 0 ? value : static_cast<float>(std::trunc(value * habits.steps) / habits.steps);
    }

    // The simulated channel takes a transmission whole, and answers when it has passed.
    bool radiate(Connection &connection) const
    {
        std::vector<Sample> burst;
        burst.swap(connection.burst);
        if (!habits.sendsPartBuffer)
            burst.resize(burst.size() / habits.buffer * habits.buffer);
        for (size_t start = 0; start < burst.size(); start += LargestPiece) {
            int32_t piece = static_cast<int32_t>(std::min(LargestPiece, burst.size() - start));
            transmit(connection.socket, &piece, sizeof piece);
            transmit(connection.socket, &burst[start], piece * SampleBytes);
        }
        int32_t end = 0;
        char passed;
        return transmit(connection.socket, &end, sizeof end) && recv(connection.socket, &passed, 1, 0) == 1;
    }

    static bool ready(int socket, long timeoutUs)
    {
        pollfd wanted{socket, POLLIN, 0};
        return poll(&wanted, 1, static_cast<int>(timeoutUs / 1000)) > 0;
    }

    static bool transmit(int socket, const void *bytes, size_t count)
    {
        return send(socket, bytes, count, MSG_NOSIGNAL) == static_cast<ssize_t>(count);
    }

    int dial() const
    {
        sockaddr_in address{AF_INET, htons(static_cast<uint16_t>(port)), {htonl(INADDR_LOOPBACK)}, {}};
        int connection = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
        if (connect(connection, reinterpret_cast<sockaddr *>(&address), sizeof address) == 0)
            return connection;
        close(connection);
        throw std::runtime_error("no simulator listens on port " + std::to_string(port));
    }
};

SoapySDR::KwargsList find(const SoapySDR::Kwargs &args)
{
    return args.count("port") != 0 ? SoapySDR::KwargsList{args} : SoapySDR::KwargsList{};
}

SoapySDR::Device *make(const SoapySDR::Kwargs &args) { return new SimulatedRadio(args); }

SoapySDR::Registry registration("testbench", &find, &make, SOAPY_SDR_ABI_VERSION);

} // namespace
