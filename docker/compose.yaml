# Both servers, each with a Redis that the other cannot reach. See docs/operations.md.
name: dcc-validation

x-server: &server
  build: { context: .., dockerfile: docker/Dockerfile }
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  stop_grace_period: 20s

x-redis: &redis
  image: redis:7-alpine
  command: [redis-server, --appendonly, "yes", --maxmemory-policy, noeviction]
  user: redis
  read_only: true
  cap_drop: [ALL]
  restart: unless-stopped

services:
  # Once, to make the keys: docker compose run --rm init
  init:
    <<: *server
    profiles: [setup]
    restart: "no"
    network_mode: none
    command: [init, /setup]
    volumes:
      - service-keys:/setup/validation-service
      - decorator-keys:/setup/decorator

  service: &service
    <<: *server
    command: [service, --config, /config/service.json]
    environment:
      SERVICE_URL: ${SERVICE_URL:?the validation service's public address}
      DECORATOR_URL: ${DECORATOR_URL:?the decorator's public address}
    volumes:
      - ./service.json:/config/service.json:ro
      - ${TRUST_DATA:?a folder that holds trust, rules, value-sets and revocations}:/trust-data:ro
      - service-keys:/setup/validation-service:ro
      - service-data:/data
    ports: ["127.0.0.1:8081:8080"]
    networks: [service-outside, service-store]
    depends_on: [service-redis]

  service-redis:
    <<: *redis
    volumes: ["service-redis:/data"]
    networks: [service-store]

  decorator: &decorator
    <<: *server
    command: [decorator, --config, /config/decorator.json]
    environment:
      SERVICE_URL: ${SERVICE_URL:?the validation service's public address}
      DECORATOR_URL: ${DECORATOR_URL:?the decorator's public address}
      API_KEY: ${API_KEY:?a long random key for the booking API}
    volumes:
      - ./decorator.json:/config/decorator.json:ro
      - decorator-keys:/setup/decorator:ro
    ports: ["127.0.0.1:8080:8080"]
    networks: [decorator-outside, decorator-store]
    depends_on: [decorator-redis]

  decorator-redis:
    <<: *redis
    volumes: ["decorator-redis:/data"]
    networks: [decorator-store]

  # To rotate keys: docker compose run --rm service-admin keys rotate --config /config/service.json
  # These two may write to the key folder, and see in Redis how long the old keys are needed.
  service-admin:
    <<: *service
    profiles: [setup]
    restart: "no"
    ports: []
    volumes:
      - ./service.json:/config/service.json:ro
      - service-keys:/setup/validation-service

  decorator-admin:
    <<: *decorator
    profiles: [setup]
    restart: "no"
    ports: []
    volumes:
      - ./decorator.json:/config/decorator.json:ro
      - decorator-keys:/setup/decorator

networks:
  service-outside: {}
  service-store: { internal: true }
  decorator-outside: {}
  decorator-store: { internal: true }

volumes:
  service-keys: {}
  service-data: {}
  service-redis: {}
  decorator-keys: {}
  decorator-redis: {}
