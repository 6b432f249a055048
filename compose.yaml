# A cluster on one host: `REDIS_PASSWORD=… docker compose up --build`. See docs/cluster.md.
x-node: &node
  build: .
  init: true
  restart: unless-stopped
  # Longer than TRUESCALE_DRAIN_TIMEOUT.
  stop_grace_period: 30s
  environment:
    TRUESCALE_REDIS: redis://:${REDIS_PASSWORD:?choose one of letters and digits}@redis:6379
    TRUESCALE_APPS: /apps
  volumes:
    - ${APPS:-./templates}:/apps:ro
    - prints:/data
  depends_on:
    redis: { condition: service_healthy }

services:
  redis:
    image: redis:7-alpine
    restart: unless-stopped
    command: >
      redis-server --appendonly yes --appendfsync always --maxmemory-policy noeviction
      --requirepass ${REDIS_PASSWORD}
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD}
    healthcheck:
      test: redis-cli ping | grep -q PONG
      interval: 5s
    volumes:
      - redis:/data

  serve:
    <<: *node
    command: serve
    ports:
      - 127.0.0.1:8080:8080

  worker:
    <<: *node
    command: worker
    deploy:
      replicas: 2

volumes:
  prints:
  redis:
