/* A stand-in for a vendor's VISA. It forwards USB0::0x0::0x0::PORT::INSTR to the simulator on that loopback port,
   and marks the end of each reply as USBTMC would. */
#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define TIMED_OUT ((int32_t)0xBFFF0015)
#define NOT_FOUND ((int32_t)0xBFFF0011)
#define LOST ((int32_t)0xBFFF00A6)
#define BUFFER_FULL 0x3FFF0006
#define SESSIONS 4096

static struct { int timeout_ms; long block_left; int at_start; } sessions[SESSIONS];

int32_t viOpenDefaultRM(uint32_t *manager) { *manager = SESSIONS; return 0; }

int32_t viOpen(uint32_t manager, const char *name, uint32_t mode, uint32_t timeout_ms, uint32_t *session) {
    int port, on = 1;
    if (manager != SESSIONS || mode != 0 || sscanf(name, "USB0::0x0::0x0::%d::INSTR", &port) != 1) return NOT_FOUND;
    struct sockaddr_in address = {AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}, {0}};
    int fd = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (fd >= SESSIONS || connect(fd, (struct sockaddr *)&address, sizeof address)) { close(fd); return NOT_FOUND; }
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    sessions[fd].timeout_ms = timeout_ms;
    sessions[fd].block_left = 0;
    sessions[fd].at_start = 1;
    *session = fd;
    return 0;
}

int32_t viSetAttribute(uint32_t session, uint32_t attribute, uintptr_t value) {
    if (attribute == 0x3FFF001A) sessions[session].timeout_ms = value;
    return attribute == 0x3FFF001A || attribute == 0x3FFF0038 ? 0 : (int32_t)0xBFFF001D;
}

int32_t viWrite(uint32_t session, const char *buffer, uint32_t count, uint32_t *done) {
    ssize_t sent = send(session, buffer, count, MSG_NOSIGNAL);
    *done = sent < 0 ? 0 : sent;
    return sent < 0 ? LOST : 0;
}

int32_t viRead(uint32_t session, char *buffer, uint32_t count, uint32_t *done) {
    struct pollfd wait = {session, POLLIN, 0};
    if (count > 1000) count = 1000; /* so that long replies come in pieces */
    for (*done = 0; *done < count;) {
        if (poll(&wait, 1, sessions[session].timeout_ms) <= 0) return TIMED_OUT;
        if (recv(session, buffer + *done, 1, 0) != 1) return LOST;
        char byte = buffer[(*done)++];
        if (sessions[session].at_start && buffer[0] == '#') {
            if (*done < 2 || *done < 2u + buffer[1] - '0') continue;
            buffer[*done] = 0;
            sessions[session].block_left = atol(buffer + 2) + 1;
        }
        sessions[session].at_start = 0;
        if (sessions[session].block_left-- <= 0 && byte == '\n') {
            sessions[session].block_left = 0;
            sessions[session].at_start = 1;
            return 0;
        }
    }
    return BUFFER_FULL;
}

int32_t viClear(uint32_t session) { return session < SESSIONS ? 0 : LOST; }

int32_t viClose(uint32_t session) { return session < SESSIONS ? close(session) : 0; }

int32_t viStatusDesc(uint32_t session, int32_t status, char *text) {
    strcpy(text, session == SESSIONS && status == NOT_FOUND ? "Resource not found" : "Connection lost");
    return 0;
}

int32_t viFindRsrc(uint32_t manager, const char *pattern, uint32_t *list, uint32_t *count, char *name) {
    if (manager != SESSIONS || strcmp(pattern, "?*INSTR")) return NOT_FOUND;
    *list = SESSIONS + 1;
    *count = 2;
    strcpy(name, "USB0::0x0::0x0::1::INSTR");
    return 0;
}

int32_t viFindNext(uint32_t list, char *name) {
    strcpy(name, "GPIB0::16::INSTR");
    return list == SESSIONS + 1 ? 0 : NOT_FOUND;
}
