// A SoapySDR module for the radio of `testbench simulate`: driver=testbench,port=N. It connects to 127.0.0.1 only.
// With fault=overflow, underflow or stall, its streams misbehave as a real radio's can.
#include <SoapySDR/Device.hpp>
#include <SoapySDR/Registry.hpp>
#include <arpa/inet.h>
#include <poll.h>
#include <stdexcept>
#include <sys/socket.h>
#include <unistd.h>

namespace {

constexpr size_t SampleBytes = 8;

struct Tuning {
    double direction, rate = 1e6, frequency = 100e6, gain = 0;
};

struct Connection {
    int direction, socket = -1;
    size_t samples = 0;
};

class SimulatedRadio : public SoapySDR::Device {
public:
    explicit SimulatedRadio(SoapySDR::Kwargs args) : port(std::stoi(args.at("port"))), fault(args["fault"]) { close(dial()); }

    std::string getDriverKey() const override { return "testbench"; }
    std::string getHardwareKey() const override { return "TestBench simulator: SDR"; }
    size_t getNumChannels(int) const override { return 1; }
    std::vector<std::string> getStreamFormats(int, size_t) const override { return {"CF32"}; }
    std::string getNativeStreamFormat(int, size_t, double &fullScale) const override { return fullScale = 1, "CF32"; }

    void setSampleRate(int direction, size_t, double rate) override { tuning[direction].rate = rate; }
    double getSampleRate(int direction, size_t) const override { return tuning[direction].rate; }
    void setGain(int direction, size_t, double gain) override { tuning[direction].gain = gain; }
    double getFrequency(int direction, size_t) const override { return tuning[direction].frequency; }

    // The synthesiser has steps of 7 kHz, so a driver must read back where it landed.
    void setFrequency(int direction, size_t, double frequency, const SoapySDR::Kwargs &) override
    {
        tuning[direction].frequency = 7e3 * static_cast<long long>(frequency / 7e3);
    }

    SoapySDR::Stream *setupStream(int direction, const std::string &format, const std::vector<size_t> &,
                                  const SoapySDR::Kwargs &) override
    {
        if (format != "CF32")
            throw std::runtime_error("only CF32 is supported");
        return reinterpret_cast<SoapySDR::Stream *>(new Connection{direction});
    }

    int activateStream(SoapySDR::Stream *stream, int, long long, size_t) override
    {
        int socket = dial();
        transmit(socket, &tuning[of(stream).direction], sizeof(Tuning));
        of(stream).socket = socket;
        return 0;
    }

    int deactivateStream(SoapySDR::Stream *stream, int, long long) override { return shutdown(of(stream).socket, SHUT_RDWR), 0; }

    void closeStream(SoapySDR::Stream *stream) override
    {
        close(of(stream).socket);
        delete &of(stream);
    }

    int readStream(SoapySDR::Stream *stream, void *const *buffers, size_t count, int &flags, long long &, long timeoutUs) override
    {
        Connection &connection = of(stream);
        flags = 0;
        count = std::min<size_t>(count, 1000); // short reads, as most radios give
        if (!ready(fault == "stall" ? -1 : connection.socket, timeoutUs))
            return SOAPY_SDR_TIMEOUT;
        if (fault == "overflow" && (connection.samples += count) > 100000)
            return SOAPY_SDR_OVERFLOW;
        ssize_t bytes = recv(connection.socket, buffers[0], count * SampleBytes, MSG_WAITALL);
        return bytes > 0 ? static_cast<int>(bytes / SampleBytes) : SOAPY_SDR_TIMEOUT;
    }

    int writeStream(SoapySDR::Stream *stream, const void *const *buffers, size_t count, int &flags, long long, long) override
    {
        int32_t piece = static_cast<int32_t>(count), end = 0;
        int socket = of(stream).socket;
        bool sent = transmit(socket, &piece, sizeof piece) && transmit(socket, buffers[0], count * SampleBytes)
            && ((flags & SOAPY_SDR_END_BURST) == 0 || transmit(socket, &end, sizeof end));
        return sent ? piece : SOAPY_SDR_STREAM_ERROR;
    }

    int readStreamStatus(SoapySDR::Stream *stream, size_t &, int &flags, long long &, long timeoutUs) override
    {
        char played;
        if (of(stream).direction == SOAPY_SDR_RX)
            return SOAPY_SDR_NOT_SUPPORTED;
        if (!ready(of(stream).socket, timeoutUs) || recv(of(stream).socket, &played, 1, 0) != 1)
            return SOAPY_SDR_TIMEOUT;
        flags = SOAPY_SDR_END_BURST;
        return fault == "underflow" ? SOAPY_SDR_UNDERFLOW : 0;
    }

private:
    int port;
    std::string fault;
    Tuning tuning[2] = {{SOAPY_SDR_TX}, {SOAPY_SDR_RX}};

    static Connection &of(SoapySDR::Stream *stream) { return *reinterpret_cast<Connection *>(stream); }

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
