/* A VISA library with one bus: GPIB0::<n>::INSTR is the raw SCPI socket on port n of 127.0.0.1. Replies end at a line feed. */
#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/socket.h>
#include <unistd.h>

#define SUCCESS_MAX_CNT 0x3FFF0006
#define ERROR_RSRC_NFOUND ((int32_t)0xBFFF0011)
#define ERROR_TMO ((int32_t)0xBFFF0015)
#define ERROR_NSUP_ATTR ((int32_t)0xBFFF001D)
#define ERROR_CONN_LOST ((int32_t)0xBFFF00A6)
#define ATTR_TMO_VALUE 0x3FFF001A
#define LONGEST_READ 16 /* so that most replies take several reads */

static int timeout_ms[65536];

int32_t viOpenDefaultRM(uint32_t *manager)
{
    *manager = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    return 0;
}

int32_t viOpen(uint32_t manager, const char *name, uint32_t mode, uint32_t timeout, uint32_t *session)
{
    unsigned port = 0;
    sscanf(name, "GPIB0::%u::INSTR", &port);
    struct sockaddr_in address = {AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}};
    *session = manager;
    timeout_ms[manager] = 2000;
    setsockopt(manager, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    return port > 1024 && connect(manager, (struct sockaddr *)&address, sizeof address) == 0 ? 0 : ERROR_RSRC_NFOUND;
}

int32_t viSetAttribute(uint32_t session, uint32_t attribute, uintptr_t value)
{
    timeout_ms[session] = (int)value;
    return attribute == ATTR_TMO_VALUE ? 0 : ERROR_NSUP_ATTR;
}

int32_t viWrite(uint32_t session, const char *bytes, uint32_t count, uint32_t *written)
{
    *written = count;
    return send(session, bytes, count, MSG_NOSIGNAL) == count ? 0 : ERROR_CONN_LOST;
}

int32_t viRead(uint32_t session, char *bytes, uint32_t room, uint32_t *count)
{
    struct pollfd readable = {session, POLLIN, 0};
    for (*count = 0; *count < room && *count < LONGEST_READ;) {
        if (poll(&readable, 1, timeout_ms[session]) == 0)
            return ERROR_TMO;
        if (recv(session, bytes + *count, 1, MSG_DONTWAIT) != 1)
            return ERROR_CONN_LOST;
        if (bytes[(*count)++] == '\n')
            return 0;
    }
    return SUCCESS_MAX_CNT;
}

int32_t viStatusDesc(uint32_t object, int32_t status, char *text)
{
    sprintf(text, status == ERROR_RSRC_NFOUND ? "The resource is not present." : "The connection is lost.");
    return 0;
}

int32_t viClear(uint32_t session) { return 0; }

int32_t viClose(uint32_t object) { return close(object); }
