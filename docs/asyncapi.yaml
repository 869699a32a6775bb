asyncapi: 3.0.0
id: urn:ceibo:gateway
defaultContentType: application/json

info:
  title: Ceibo gateway
  version: "1"
  description: |
    Every MQTT topic of a Ceibo gateway. Operations are the gateway's own: it sends state, events and responses,
    and it receives requests.

    - **State** is retained. Only the latest value is sent, and all of it is sent again on every connect.
    - **Events** wait in the outbox while the broker is out of reach, and may arrive twice. The pair (`boot`, `seq`)
      identifies one.
    - A figure that is not known is absent.

    The schemas are closed, so that a test can hold this version of the gateway to them. A consumer should ignore
    fields that it does not know. `x-board-only` marks a field that `ceibo run` does not send.

servers:
  broker:
    host: "{host}:{port}"
    protocol: secure-mqtt
    protocolVersion: 3.1.1
    description: The broker that the config names. With `broker.tls` false, the protocol is plain MQTT.
    variables:
      host: { description: The config's `broker.host`. }
      port: { description: The config's `broker.port`., default: "8883" }
    bindings:
      mqtt:
        lastWill: { topic: "ceibo/{gateway}/state", message: '{"state":"offline"}', qos: 1, retain: true }

channels:
  state:
    address: ceibo/{gateway}/state
    description: Whether the gateway is connected. `offline` is also its will.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
    messages:
      availability: { payload: { $ref: "#/components/schemas/availability" } }
  health:
    address: ceibo/{gateway}/health
    description: The gateway's own condition, every minute.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
    messages:
      health: { payload: { $ref: "#/components/schemas/health" } }
  nodeInfo:
    address: ceibo/{gateway}/nodes/{address}/info
    description: What is known of a node.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
      address: { $ref: "#/components/parameters/address" }
    messages:
      nodeInfo: { payload: { $ref: "#/components/schemas/nodeInfo" } }
      removed:
        contentType: text/plain
        payload: { type: string, maxLength: 0, description: An empty payload means that the node was removed. It follows the clearing of its other topics. }
  nodeAvailability:
    address: ceibo/{gateway}/nodes/{address}/availability
    description: Whether a node is heard. It holds only while the gateway is online.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
      address: { $ref: "#/components/parameters/address" }
    messages:
      availability: { payload: { $ref: "#/components/schemas/availability" } }
      removed:
        contentType: text/plain
        payload: { type: string, maxLength: 0, description: An empty payload means that the node was removed. }
  link:
    address: ceibo/{gateway}/links/{from}/{to}
    description: What `to` hears of `from`.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
      from: { $ref: "#/components/parameters/address" }
      to: { $ref: "#/components/parameters/address" }
    messages:
      link: { payload: { $ref: "#/components/schemas/link" } }
      removed:
        contentType: text/plain
        payload: { type: string, maxLength: 0, description: An empty payload removes a link that is no longer heard. }
  activeAlarms:
    address: ceibo/{gateway}/alarms/active
    description: Each alarm that is now raised.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
    messages:
      activeAlarms: { payload: { $ref: "#/components/schemas/activeAlarms" } }
  reading:
    address: ceibo/{gateway}/nodes/{address}/reading
    description: An event. One sample of a node's pins, or one packet from its serial input.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
      address: { $ref: "#/components/parameters/address" }
    messages:
      reading: { payload: { $ref: "#/components/schemas/reading" } }
  alarm:
    address: ceibo/{gateway}/alarms
    description: An event. An alarm was raised or cleared.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
    messages:
      alarm: { payload: { $ref: "#/components/schemas/alarm" } }
  loss:
    address: ceibo/{gateway}/loss
    description: An event. The outbox had to give up other events.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
    messages:
      loss: { payload: { $ref: "#/components/schemas/loss" } }
  rangeTestProgress:
    address: ceibo/{gateway}/range-test/progress
    description: Follows each packet of a range test. It is dropped while the broker is out of reach.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
    messages:
      rangeTestProgress: { payload: { $ref: "#/components/schemas/rangeTestProgress" } }
  rangeTestResult:
    address: ceibo/{gateway}/range-test/result
    description: An event. A range test has ended.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
    messages:
      rangeTestResult: { payload: { $ref: "#/components/schemas/rangeTestResult" } }
  rangeTestRequest:
    address: ceibo/{gateway}/request/range-test
    description: Starts a range test, or cancels the running one.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
    messages:
      request: { payload: { $ref: "#/components/schemas/rangeTestRequest" } }
  rangeTestResponse:
    address: ceibo/{gateway}/response/range-test
    description: The answer to `request/range-test`.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
    messages:
      ok: { payload: { $ref: "#/components/schemas/rangeTestResponse" } }
      error: { payload: { $ref: "#/components/schemas/errorResponse" } }
  discoverRequest:
    address: ceibo/{gateway}/request/discover
    description: Asks every node to identify itself.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
    messages:
      request: { payload: { $ref: "#/components/schemas/plainRequest" } }
  discoverResponse:
    address: ceibo/{gateway}/response/discover
    description: The answer to `request/discover`.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
    messages:
      ok: { payload: { $ref: "#/components/schemas/discoverResponse" } }
      error: { payload: { $ref: "#/components/schemas/errorResponse" } }
  permitJoinRequest:
    address: ceibo/{gateway}/request/permit-join
    description: Opens the mesh to new nodes for a time.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
    messages:
      request: { payload: { $ref: "#/components/schemas/permitJoinRequest" } }
  permitJoinResponse:
    address: ceibo/{gateway}/response/permit-join
    description: The answer to `request/permit-join`.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
    messages:
      ok: { payload: { $ref: "#/components/schemas/permitJoinResponse" } }
      error: { payload: { $ref: "#/components/schemas/errorResponse" } }
  nodeSettingsRequest:
    address: ceibo/{gateway}/request/node-settings
    description: Reads or changes the settings of a node's radio.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
    messages:
      request: { payload: { $ref: "#/components/schemas/nodeSettingsRequest" } }
  nodeSettingsResponse:
    address: ceibo/{gateway}/response/node-settings
    description: The answer to `request/node-settings`. After one that says `pending`, a second with the same transaction gives the outcome.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
    messages:
      ok: { payload: { $ref: "#/components/schemas/nodeSettingsResponse" } }
      error: { payload: { $ref: "#/components/schemas/errorResponse" } }
  resetBaselineRequest:
    address: ceibo/{gateway}/request/reset-baseline
    description: Forgets the baselines of a node's links, after it has been moved.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
    messages:
      request: { payload: { $ref: "#/components/schemas/resetBaselineRequest" } }
  resetBaselineResponse:
    address: ceibo/{gateway}/response/reset-baseline
    description: The answer to `request/reset-baseline`.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
    messages:
      ok: { payload: { $ref: "#/components/schemas/resetBaselineResponse" } }
      error: { payload: { $ref: "#/components/schemas/errorResponse" } }
  editNodeRequest:
    address: ceibo/{gateway}/request/edit-node
    description: Renames or moves a node, with no restart.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
    messages:
      request: { payload: { $ref: "#/components/schemas/editNodeRequest" } }
  editNodeResponse:
    address: ceibo/{gateway}/response/edit-node
    description: The answer to `request/edit-node`.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
    messages:
      ok: { payload: { $ref: "#/components/schemas/nodeChangeResponse" } }
      error: { payload: { $ref: "#/components/schemas/errorResponse" } }
  removeNodeRequest:
    address: ceibo/{gateway}/request/remove-node
    description: Forgets a node, and clears its alarms and retained topics.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
    messages:
      request: { payload: { $ref: "#/components/schemas/removeNodeRequest" } }
  removeNodeResponse:
    address: ceibo/{gateway}/response/remove-node
    description: The answer to `request/remove-node`.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
    messages:
      ok: { payload: { $ref: "#/components/schemas/nodeChangeResponse" } }
      error: { payload: { $ref: "#/components/schemas/errorResponse" } }
  replaceNodeRequest:
    address: ceibo/{gateway}/request/replace-node
    description: Gives a node's name, position, sensors and rules to a new radio, and removes the old one.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
    messages:
      request: { payload: { $ref: "#/components/schemas/replaceNodeRequest" } }
  replaceNodeResponse:
    address: ceibo/{gateway}/response/replace-node
    description: The answer to `request/replace-node`.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
    messages:
      ok: { payload: { $ref: "#/components/schemas/nodeChangeResponse" } }
      error: { payload: { $ref: "#/components/schemas/errorResponse" } }
  configRequest:
    address: ceibo/{gateway}/request/config
    description: Reads or changes the config.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
    messages:
      request: { payload: { $ref: "#/components/schemas/configRequest" } }
  configResponse:
    address: ceibo/{gateway}/response/config
    description: The answer to `request/config`.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
    messages:
      ok: { payload: { $ref: "#/components/schemas/configResponse" } }
      error: { payload: { $ref: "#/components/schemas/errorResponse" } }
  disarmRequest:
    address: ceibo/{gateway}/request/disarm
    description: Keeps a rule from raising alarms for a time, or arms it again.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
    messages:
      request: { payload: { $ref: "#/components/schemas/disarmRequest" } }
  disarmResponse:
    address: ceibo/{gateway}/response/disarm
    description: The answer to `request/disarm`.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
    messages:
      ok: { payload: { $ref: "#/components/schemas/disarmResponse" } }
      error: { payload: { $ref: "#/components/schemas/errorResponse" } }
  restartRequest:
    address: ceibo/{gateway}/request/restart
    description: Restarts the gateway.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
    messages:
      request: { payload: { $ref: "#/components/schemas/plainRequest" } }
  restartResponse:
    address: ceibo/{gateway}/response/restart
    description: The answer to `request/restart`.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
    messages:
      ok: { payload: { $ref: "#/components/schemas/restartResponse" } }
      error: { payload: { $ref: "#/components/schemas/errorResponse" } }
  updateRequest:
    address: ceibo/{gateway}/request/update
    description: One step of an update. For `offer` and `piece`, the JSON is followed by a zero byte and binary data. See updates.md.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
    messages:
      request: { payload: { $ref: "#/components/schemas/updateRequest" } }
  updateResponse:
    address: ceibo/{gateway}/response/update
    description: The answer to `request/update`.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
    messages:
      ok: { payload: { $ref: "#/components/schemas/updateResponse" } }
      error: { payload: { $ref: "#/components/schemas/errorResponse" } }
  unknownRequestResponse:
    address: ceibo/{gateway}/response/{name}
    description: The answer to a request with any other name.
    parameters:
      gateway: { $ref: "#/components/parameters/gateway" }
      name: { $ref: "#/components/parameters/name" }
    messages:
      error: { payload: { $ref: "#/components/schemas/errorResponse" } }
  homeAssistantDevice:
    address: "{discoveryPrefix}/device/{device}/config"
    description: Home Assistant's device discovery, for the gateway and for each node. It is off unless the config enables it.
    parameters:
      discoveryPrefix: { $ref: "#/components/parameters/discoveryPrefix" }
      device: { $ref: "#/components/parameters/device" }
    messages:
      device: { payload: { $ref: "#/components/schemas/homeAssistantDevice" } }
      removed:
        contentType: text/plain
        payload: { type: string, maxLength: 0, description: An empty payload deletes the device. }
  homeAssistantStatus:
    address: "{discoveryPrefix}/status"
    description: Home Assistant's birth message, on which the gateway announces every device again. It is also heard on `homeassistant/status`.
    parameters:
      discoveryPrefix: { $ref: "#/components/parameters/discoveryPrefix" }
    messages:
      birth:
        contentType: text/plain
        payload: { type: string, enum: [online] }

operations:
  sendState:
    action: send
    channel: { $ref: "#/channels/state" }
    bindings: { $ref: "#/components/operationBindings/retained" }
  sendHealth:
    action: send
    channel: { $ref: "#/channels/health" }
    bindings: { $ref: "#/components/operationBindings/retained" }
  sendNodeInfo:
    action: send
    channel: { $ref: "#/channels/nodeInfo" }
    bindings: { $ref: "#/components/operationBindings/retained" }
  sendNodeAvailability:
    action: send
    channel: { $ref: "#/channels/nodeAvailability" }
    bindings: { $ref: "#/components/operationBindings/retained" }
  sendLink:
    action: send
    channel: { $ref: "#/channels/link" }
    bindings: { $ref: "#/components/operationBindings/retained" }
  sendActiveAlarms:
    action: send
    channel: { $ref: "#/channels/activeAlarms" }
    bindings: { $ref: "#/components/operationBindings/retained" }
  sendReading:
    action: send
    channel: { $ref: "#/channels/reading" }
    bindings: { $ref: "#/components/operationBindings/notRetained" }
  sendAlarm:
    action: send
    channel: { $ref: "#/channels/alarm" }
    bindings: { $ref: "#/components/operationBindings/notRetained" }
  sendLoss:
    action: send
    channel: { $ref: "#/channels/loss" }
    bindings: { $ref: "#/components/operationBindings/notRetained" }
  sendRangeTestProgress:
    action: send
    channel: { $ref: "#/channels/rangeTestProgress" }
    bindings: { $ref: "#/components/operationBindings/notRetained" }
  sendRangeTestResult:
    action: send
    channel: { $ref: "#/channels/rangeTestResult" }
    bindings: { $ref: "#/components/operationBindings/notRetained" }
  answerRangeTest:
    action: receive
    channel: { $ref: "#/channels/rangeTestRequest" }
    bindings: { $ref: "#/components/operationBindings/notRetained" }
    reply: { channel: { $ref: "#/channels/rangeTestResponse" } }
  answerDiscover:
    action: receive
    channel: { $ref: "#/channels/discoverRequest" }
    bindings: { $ref: "#/components/operationBindings/notRetained" }
    reply: { channel: { $ref: "#/channels/discoverResponse" } }
  answerPermitJoin:
    action: receive
    channel: { $ref: "#/channels/permitJoinRequest" }
    bindings: { $ref: "#/components/operationBindings/notRetained" }
    reply: { channel: { $ref: "#/channels/permitJoinResponse" } }
  answerNodeSettings:
    action: receive
    channel: { $ref: "#/channels/nodeSettingsRequest" }
    bindings: { $ref: "#/components/operationBindings/notRetained" }
    reply: { channel: { $ref: "#/channels/nodeSettingsResponse" } }
  answerResetBaseline:
    action: receive
    channel: { $ref: "#/channels/resetBaselineRequest" }
    bindings: { $ref: "#/components/operationBindings/notRetained" }
    reply: { channel: { $ref: "#/channels/resetBaselineResponse" } }
  answerEditNode:
    action: receive
    channel: { $ref: "#/channels/editNodeRequest" }
    bindings: { $ref: "#/components/operationBindings/notRetained" }
    reply: { channel: { $ref: "#/channels/editNodeResponse" } }
  answerRemoveNode:
    action: receive
    channel: { $ref: "#/channels/removeNodeRequest" }
    bindings: { $ref: "#/components/operationBindings/notRetained" }
    reply: { channel: { $ref: "#/channels/removeNodeResponse" } }
  answerReplaceNode:
    action: receive
    channel: { $ref: "#/channels/replaceNodeRequest" }
    bindings: { $ref: "#/components/operationBindings/notRetained" }
    reply: { channel: { $ref: "#/channels/replaceNodeResponse" } }
  answerConfig:
    action: receive
    channel: { $ref: "#/channels/configRequest" }
    bindings: { $ref: "#/components/operationBindings/notRetained" }
    reply: { channel: { $ref: "#/channels/configResponse" } }
  answerDisarm:
    action: receive
    channel: { $ref: "#/channels/disarmRequest" }
    bindings: { $ref: "#/components/operationBindings/notRetained" }
    reply: { channel: { $ref: "#/channels/disarmResponse" } }
  answerRestart:
    action: receive
    channel: { $ref: "#/channels/restartRequest" }
    bindings: { $ref: "#/components/operationBindings/notRetained" }
    reply: { channel: { $ref: "#/channels/restartResponse" } }
  answerUpdate:
    action: receive
    channel: { $ref: "#/channels/updateRequest" }
    bindings: { $ref: "#/components/operationBindings/notRetained" }
    reply: { channel: { $ref: "#/channels/updateResponse" } }
  sendUnknownRequestResponse:
    action: send
    channel: { $ref: "#/channels/unknownRequestResponse" }
    bindings: { $ref: "#/components/operationBindings/notRetained" }
  sendHomeAssistantDevice:
    action: send
    channel: { $ref: "#/channels/homeAssistantDevice" }
    bindings: { $ref: "#/components/operationBindings/retained" }
  hearHomeAssistantStart:
    action: receive
    channel: { $ref: "#/channels/homeAssistantStatus" }
    bindings: { $ref: "#/components/operationBindings/notRetained" }

components:
  operationBindings:
    retained: { mqtt: { qos: 1, retain: true } }
    notRetained: { mqtt: { qos: 1, retain: false } }

  parameters:
    gateway: { description: The config's `gateway`., x-pattern: "[A-Za-z0-9_-]{1,48}" }
    address: { description: A node's 64-bit address., x-pattern: "[0-9A-F]{16}" }
    name: { description: The name of the request., x-pattern: ".{1,64}" }
    discoveryPrefix: { description: The config's `home_assistant.discovery_prefix`., default: homeassistant, x-pattern: "[^/]+" }
    device: { description: "`ceibo_<gateway>`, or `ceibo_<gateway>_<address>` for a node.", x-pattern: "ceibo_[A-Za-z0-9_-]+" }

  schemas:
    address: { type: string, pattern: "^[0-9A-F]{16}$", description: A 64-bit address. }
    time: { type: string, pattern: '^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$', description: ISO 8601 UTC. }
    eventTime: { type: [string, "null"], pattern: '^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$', description: "When it happened, or null if the gateway's clock was never set in that boot." }
    boot: { type: integer, minimum: 1, description: "Names one start of the gateway. It begins at a random number and rises by one, but may jump either way." }
    seq: { type: integer, minimum: 1, description: Counts the events of one boot. All kinds share it. }
    transaction: { description: "Any JSON value, which the response echoes. A request repeated soon with the same one is answered again, but not run again." }

    availability:
      type: object
      additionalProperties: false
      required: [state]
      properties:
        state: { type: string, enum: [online, offline] }

    health:
      type: object
      additionalProperties: false
      required: [boot, uptime_s, restart_reason, version, radio, mesh, outbox, counters]
      properties:
        time: { $ref: "#/components/schemas/time" }
        boot: { $ref: "#/components/schemas/boot" }
        instance: { type: integer, description: "Drawn at each start, so that the gateway can tell its own message from another gateway's." }
        uptime_s: { type: integer, minimum: 0 }
        restart_reason:
          type: string
          description: How the last boot ended. `cut_off` is a power cut or a reset.
          pattern: "^(first_start|cut_off|stopped|requested|config_changed|config_rolled_back|config_found|update|update_rolled_back|uptime_limit|sequence_exhausted|stalled|exception: .+)$"
        version: { type: string, pattern: '^\d+\.\d+\.\d+$' }
        update:
          description: Only on a board with the loader.
          type: object
          additionalProperties: false
          required: [state]
          properties:
            state: { $ref: "#/components/schemas/updateState" }
            target: { type: string, description: "The version that is being sent or tried, or was kept or undone." }
            percent: { type: integer, minimum: 0, maximum: 100, description: How much of it is stored. }
            reason: { $ref: "#/components/schemas/rollbackReason" }
            message: { type: string, description: "The reason, as a sentence." }
        free_memory_bytes: { type: integer, minimum: 0, x-board-only: true, description: Free managed heap. }
        native_free_bytes: { type: integer, minimum: 0, x-board-only: true, description: "Free internal RAM, which Wi-Fi, TLS and the UART use." }
        native_largest_block_bytes: { type: integer, minimum: 0, x-board-only: true, description: Its largest free block. }
        longest_poll_ms: { type: integer, minimum: 0, x-board-only: true, description: The longest turn of the main loop since the last report. }
        uart_buffer_bytes: { type: integer, minimum: 0, x-board-only: true, description: The size of the UART's receive buffer. }
        radio:
          type: object
          additionalProperties: false
          required: [state]
          properties:
            state: { type: string, enum: [starting, ready, fault] }
            problem: { type: string, description: "What is wrong, as a sentence. A ready radio has one if its baud rate or API mode is not the config's." }
            family: { $ref: "#/components/schemas/family" }
            firmware: { type: string, pattern: "^[0-9A-F]{4}$" }
            address: { $ref: "#/components/schemas/address" }
            baud: { type: integer }
            api_mode: { type: integer, minimum: 1, maximum: 2 }
        mesh:
          type: object
          additionalProperties: false
          required: [nodes, links]
          properties:
            nodes: { type: integer, minimum: 0 }
            links: { type: integer, minimum: 0 }
        nodes_online: { type: integer, minimum: 0, description: "The coordinator counts. A node that has been neither heard nor missed since the start is in neither count." }
        nodes_offline: { type: integer, minimum: 0 }
        site_offset_db: { type: number, description: How far the whole site now sits from the model. }
        joining:
          type: object
          description: Only while the gateway holds the mesh open to new radios.
          additionalProperties: false
          required: [opened_by, remaining_s]
          properties:
            opened_by: { type: string, enum: [request, button, missing_sleeper] }
            remaining_s: { type: integer }
        site_attenuation_db: { type: number, description: The loss that all links share against dry weather. }
        slow_fading: { type: boolean, description: "Whether links wander for minutes at a time, so that alarms need more proof." }
        outbox:
          type: object
          additionalProperties: false
          required: [depth, bytes]
          properties:
            depth: { type: integer, minimum: 0, description: Events waiting for the broker. }
            bytes: { type: integer, minimum: 0, description: Flash set aside for them. }
        disarmed: { $ref: "#/components/schemas/disarmed" }
        counters: { $ref: "#/components/schemas/counters" }

    counters:
      description: Counts since the start.
      type: object
      additionalProperties: false
      properties:
        events_evicted: { type: integer, description: Events given up because the outbox was full. }
        events_damaged: { type: integer, description: Events that could not be read back from flash. }
        events_refused: { type: integer, description: Events that neither flash nor memory could take. }
        readings_thinned: { type: integer, description: Readings refused because their node had more than its share of a half-full outbox. }
        readings_shed: { type: integer, description: Readings not kept because the board was overloaded. The rules saw them. }
        overloaded_s: { type: integer, description: The time spent overloaded. }
        flash_errors: { type: integer, description: File operations that failed. }
        alarms_refused: { type: integer, description: Alarms not raised because the list was full. }
        alarms_displaced: { type: integer, description: Lesser alarms that were set aside for critical ones. }
        connect_failures: { type: integer, description: Failed attempts to reach the broker. }
        disconnects: { type: integer, description: Connections to the broker that were lost. }
        ack_timeouts: { type: integer, description: Connections given up because the broker did not acknowledge in time. }
        resends: { type: integer, description: Messages sent again. }
        messages_dropped: { type: integer, description: Responses and progress that found no room. }
        requests_refused: { type: integer, description: Requests answered with an error. }
        requests_dropped: { type: integer, description: Requests that came while 16 were waiting. These are never answered. }
        requests_retained: { type: integer, description: Retained requests. These are never run. }
        requests_repeated: { type: integer, description: Repeats that were answered but not run again. }
        radio_resets: { type: integer, description: Times that the gateway reset the XBee. }
        radio_setups: { type: integer, description: Times that it set the XBee up. }
        frames: { type: integer, description: Good API frames. }
        noise_bytes: { type: integer, description: Bytes outside any good frame. }
        broken_frames: { type: integer, description: Frames with a bad checksum or length. }
        unknown_frames: { type: integer, description: Frames of a type that the gateway does not know. }
        malformed_frames: { type: integer, description: Frames whose content does not fit their type. }
        frame_ids_in_use: { type: integer, description: Calls to the radio that are open now. }
        frame_ids_expired: { type: integer, description: Calls that got no reply. }
        late_replies: { type: integer, description: Replies to calls that had expired. }
        ignored_packets: { type: integer, description: "Packets on a cluster that the gateway does not use, or from a radio that it has told to leave." }
        unknown_senders: { type: integer, description: "Packets whose sender could not be told, was doubted on a noisy line or had no place." }
        unnamed_packets_dropped: { type: integer, description: "Packets that came without a 64-bit address, and whose sender was not found in time." }
        resent_packets: { type: integer, description: Copies that a node sent because its acknowledgement was lost. They give no reading. }
        nodes_refused: { type: integer, description: Times that a new node was turned away at `limits.nodes`. }
        removals_refused: { type: integer, description: Removed nodes whose topics were not cleared because too many were waiting. }
        roster_file_errors: { type: integer, description: "Failures to read or write the roster of nodes, and its damaged records." }
        links_refused: { type: integer, description: Times that a link was turned away at a limit. }
        routes_too_long: { type: integer, description: Routes with too many hops to send along. }
        rssi_credited: { type: integer, description: RSSI readings credited to a link. }
        rssi_discarded: { type: integer, description: RSSI readings that failed or could have been of another packet. }
        neighbor_tables_failed: { type: integer, description: Neighbour tables that could not be read. }
        probes_sent: { type: integer, description: Queries sent to measure a link or to check on a node. }
        probes_failed: { type: integer, description: Those that got no answer. }
        probes_deferred: { type: integer, description: Turns to probe that were put off to keep monitoring within its share of the air. }
        baselines_refused: { type: integer, description: Times that a link got no baseline because the table was full. }
        baseline_file_errors: { type: integer, description: Failures to read or write the baselines. }
        lines_dropped: { type: integer, description: "Serial lines that were too long, or whose end never came." }
        doubted_packets_dropped: { type: integer, description: "Packets that no rule saw, because they came on a noisy line from an address that never proved real." }
        readings_flood_dropped: { type: integer, description: Readings over `limits.readings_per_minute`. }
        uart_overflows: { type: integer, x-board-only: true, description: Times that the UART's buffer overflowed. }
        uart_faults: { type: integer, x-board-only: true, description: Times that the UART failed. }

    family: { type: string, enum: [s2, s2c, xbee3] }

    nodeInfo:
      type: object
      additionalProperties: false
      required: [address]
      properties:
        address: { $ref: "#/components/schemas/address" }
        name: { $ref: "#/components/schemas/name" }
        role: { type: string, enum: [coordinator, router, end_device] }
        address16: { type: string, pattern: "^[0-9A-F]{4}$", description: The network address. It can change when the node rejoins. }
        lat: { type: number, minimum: -90, maximum: 90 }
        lon: { type: number, minimum: -180, maximum: 180 }
        route: { type: array, items: { $ref: "#/components/schemas/address" }, description: "The relays, from the coordinator outwards. Empty when direct." }
        hops: { type: integer, minimum: 1 }
        parent: { $ref: "#/components/schemas/address" }
        family: { $ref: "#/components/schemas/family" }
        supply_mv: { type: integer, minimum: 1 }
        last_seen: { $ref: "#/components/schemas/time" }
        units: { type: object, additionalProperties: { type: string }, description: Units by sensor name. }
        pending_settings: { $ref: "#/components/schemas/radioSettings" }
        settings_error: { type: string, description: "Why a pending settings request has failed, until the next one or a restart." }

    name: { type: string, description: "The node's name in the config, or else the one that its radio holds." }

    link:
      type: object
      additionalProperties: false
      required: [from, to]
      properties:
        from: { $ref: "#/components/schemas/address" }
        to: { $ref: "#/components/schemas/address" }
        rssi_dbm: { type: number, maximum: 0, description: The running mean of the recent samples. }
        rssi_last_dbm: { type: integer, maximum: 0, description: The latest sample. }
        rssi_samples: { type: integer, minimum: 1 }
        rssi_method:
          type: string
          enum: [local_db, remote_db_inferred]
          description: The coordinator's own reading of the last hop, or the reading of `to` after a query routed through `from`.
        time: { $ref: "#/components/schemas/time" }
        margin_db: { type: number, description: "`rssi_dbm` less the radio's sensitivity." }
        lqi: { type: integer, minimum: 0, maximum: 255, description: From the neighbour table of `to`. }
        quality: { type: string, enum: [very_strong, strong, moderate, weak], description: "By the worse direction's LQI: from 220, from 160, from 120, and below." }
        distance_m: { type: number, minimum: 0, description: "The config's `links` entry, or else from coordinates." }
        expected_dbm: { type: number, description: The config's model at that distance. }
        deviation_db: { type: number, description: "`rssi_dbm` less `expected_dbm`." }

    reading:
      anyOf: [{ required: [values] }, { required: [text] }, { required: [hex] }]
      type: object
      additionalProperties: false
      required: [boot, seq, time, node]
      properties:
        boot: { $ref: "#/components/schemas/boot" }
        seq: { $ref: "#/components/schemas/seq" }
        time: { $ref: "#/components/schemas/eventTime" }
        node: { $ref: "#/components/schemas/address" }
        values:
          type: object
          additionalProperties: { type: number }
          description: Sensors by name, and `supply_mv`. A pin with no sensor appears as `AD1_mv` or `DIO4`. Digital values are 0 or 1.
        over_range: { type: array, items: { type: string }, description: The sensors at the top of their range. The true value may be higher. }
        under_range: { type: array, items: { type: string }, description: "The sensors that give no voltage, and whose values are therefore not to be trusted." }
        text: { type: string, description: "Serial data that is UTF-8 text, without any zero bytes that pad it." }
        hex: { type: string, pattern: "^([0-9A-F]{2})+$", description: "Any other serial data, and padded text with its padding." }

    alarmId: { type: string, pattern: "^[A-Za-z0-9_-]+:", description: "`<kind>:<subject>`." }
    alarmKind: { type: string, pattern: "^[A-Za-z0-9_-]+$", description: "A built-in kind (see alarms.md), or the name of a rule in the config." }
    severity: { type: string, enum: [info, warning, critical] }
    subject: { type: string, pattern: "^([0-9A-F]{16}(/[0-9A-F]{16})?|site|gateway)$", description: "A node, a link as `<from>/<to>`, the site or the gateway." }

    activeAlarms:
      type: object
      additionalProperties: false
      required: [alarms]
      properties:
        alarms:
          type: array
          items:
            type: object
            additionalProperties: false
            required: [id, kind, severity, subject, message]
            properties:
              id: { $ref: "#/components/schemas/alarmId" }
              kind: { $ref: "#/components/schemas/alarmKind" }
              severity: { $ref: "#/components/schemas/severity" }
              subject: { $ref: "#/components/schemas/subject" }
              name: { type: string, description: "For an alarm about a node, its name." }
              lat: { type: number, minimum: -90, maximum: 90 }
              lon: { type: number, minimum: -180, maximum: 180 }
              message: { type: string }
              time: { $ref: "#/components/schemas/time" }

    alarm:
      type: object
      additionalProperties: false
      required: [boot, seq, time, id, kind, state, severity, subject, message, evidence]
      properties:
        boot: { $ref: "#/components/schemas/boot" }
        seq: { $ref: "#/components/schemas/seq" }
        time: { $ref: "#/components/schemas/eventTime" }
        id: { $ref: "#/components/schemas/alarmId" }
        kind: { $ref: "#/components/schemas/alarmKind" }
        state: { type: string, enum: [raised, cleared] }
        severity: { $ref: "#/components/schemas/severity" }
        subject: { $ref: "#/components/schemas/subject" }
        name: { type: string, description: "For an alarm about a node, its name." }
        lat: { type: number, minimum: -90, maximum: 90 }
        lon: { type: number, minimum: -180, maximum: 180 }
        message: { type: string, description: What happened and what to do about it. }
        evidence: { $ref: "#/components/schemas/evidence" }

    evidence:
      description: The figures behind a raised alarm. Which are present depends on its kind.
      type: object
      additionalProperties: false
      properties:
        version: { type: string, description: The version that was undone. }
        reason: { $ref: "#/components/schemas/rollbackReason" }
        exception: { type: string, description: The type of the exception that ended it. }
        silent_s: { type: integer, minimum: 0, description: How long nothing has been heard. }
        failed_probes: { type: integer, minimum: 0 }
        report_interval_s: { type: integer, description: How often a sleeping node was due to report. }
        cut_off: { type: array, maxItems: 64, items: { $ref: "#/components/schemas/address" }, description: The nodes that are silent behind an offline router. }
        cut_off_count: { type: integer, minimum: 0 }
        single_point_of_failure: { $ref: "#/components/schemas/subject" }
        dependents: { type: array, maxItems: 64, items: { $ref: "#/components/schemas/address" }, description: The nodes that have no route without it. }
        dependent_count: { type: integer, minimum: 1 }
        baseline_dbm: { type: number, description: The link's usual level. }
        level_dbm: { type: number, description: Its level now. }
        rssi_last_dbm: { type: integer }
        expected_dbm: { type: number }
        deviation_db: { type: number }
        margin_db: { type: number }
        lqi: { type: integer, minimum: 0, maximum: 255 }
        usual_lqi: { type: integer, minimum: 0, maximum: 255 }
        reverse_lqi: { type: integer, minimum: 0, maximum: 255 }
        delivery_percent: { type: integer, minimum: 0, maximum: 100 }
        site_shift_db: { type: number, description: The change that all links share. It is not held against this one. }
        site_offset_db: { type: number }
        site_attenuation_db: { type: number }
        links: { type: integer, description: The links behind a judgement of the whole site. }
        supply_mv: { type: integer }
        limit_mv: { type: integer }
        node: { $ref: "#/components/schemas/address" }
        limit_per_minute: { type: integer, description: The limit that a flooding node passed. }
        sensor: { type: string, description: "The sensor that a rule tests, or the first that has failed." }
        fault: { type: string, enum: [stuck, rail, missing], description: How that sensor has failed. }
        value: { type: number }
        over_range: { type: boolean, description: Whether the value is the top of the sensor's range. }
        unit: { type: string }
        above: { type: number, description: The rule's threshold. So are `below` and `rise_per_min`. }
        below: { type: number }
        rise_per_min: { type: number }
        rate_per_min: { type: number, description: The rise that was measured. }
        edge: { type: string, enum: [rising, falling] }
        and:
          description: The same for a rule's second test.
          type: object
          additionalProperties: false
          required: [sensor]
          properties:
            sensor: { type: string }
            value: { type: number }
            over_range: { type: boolean }
            unit: { type: string }
            above: { type: number }
            below: { type: number }
            rise_per_min: { type: number }
            rate_per_min: { type: number }
            edge: { type: string, enum: [rising, falling] }

    loss:
      type: object
      additionalProperties: false
      required: [boot, seq, time, kind, reason, count]
      properties:
        boot: { $ref: "#/components/schemas/boot" }
        seq: { $ref: "#/components/schemas/seq" }
        time: { $ref: "#/components/schemas/eventTime" }
        kind: { type: string, enum: [reading, alarm, range_test_result] }
        reason: { type: string, enum: [evicted, damaged, refused], description: "The outbox was full; flash could not be read; or flash could not be written." }
        count: { type: integer, minimum: 0 }
        uncounted: { type: boolean, description: "Present and true if the boot before may have lost more than `count`, because the flash took no writes." }
        first: { $ref: "#/components/schemas/lossBound" }
        last: { $ref: "#/components/schemas/lossBound" }

    lossBound:
      description: One end of the range that held the lost events.
      type: object
      additionalProperties: false
      required: [boot, seq]
      properties:
        boot: { $ref: "#/components/schemas/boot" }
        seq: { $ref: "#/components/schemas/seq" }
        time: { $ref: "#/components/schemas/time" }

    test: { type: integer, description: "The same in a test's response, progress and result." }
    packets: { type: integer, minimum: 1, maximum: 1000, description: The packets to send. }

    rangeTestProgress:
      type: object
      additionalProperties: false
      required: [test, node, count, sent, received, tx_errors, lost, success_percent, outcome]
      properties:
        test: { $ref: "#/components/schemas/test" }
        node: { $ref: "#/components/schemas/address" }
        name: { $ref: "#/components/schemas/name" }
        count: { $ref: "#/components/schemas/packets" }
        sent: { type: integer, minimum: 0, description: "The sum of `received`, `tx_errors` and `lost`." }
        received: { type: integer, minimum: 0 }
        tx_errors: { type: integer, minimum: 0, description: Packets that the coordinator could not deliver. }
        lost: { type: integer, minimum: 0, description: Packets whose echo did not come in time. }
        success_percent: { type: number, minimum: 0, maximum: 100 }
        outcome: { type: string, enum: [received, tx_error, lost], description: What became of the latest packet. }
        rssi_dbm: { type: integer, maximum: 0, description: Its echo as the coordinator heard it. }

    rangeTestResult:
      type: object
      additionalProperties: false
      required: [boot, seq, time, test, node, count, sent, received, tx_errors, lost, trigger, cancelled, message]
      properties:
        boot: { $ref: "#/components/schemas/boot" }
        seq: { $ref: "#/components/schemas/seq" }
        time: { $ref: "#/components/schemas/eventTime" }
        test: { $ref: "#/components/schemas/test" }
        node: { $ref: "#/components/schemas/address" }
        name: { $ref: "#/components/schemas/name" }
        count: { $ref: "#/components/schemas/packets" }
        sent: { type: integer, minimum: 0, description: "The sum of `received`, `tx_errors` and `lost`." }
        received: { type: integer, minimum: 0 }
        tx_errors: { type: integer, minimum: 0, description: Packets that the coordinator could not deliver. }
        lost: { type: integer, minimum: 0, description: Packets whose echo did not come in time. }
        success_percent: { type: number, minimum: 0, maximum: 100 }
        trigger: { type: string, enum: [button, request] }
        cancelled: { type: boolean, description: Whether it was cut short. }
        local_rssi: { $ref: "#/components/schemas/powers" }
        remote_rssi: { $ref: "#/components/schemas/powers" }
        round_trip_ms:
          type: object
          additionalProperties: false
          required: [mean, min, max]
          properties:
            mean: { type: number }
            min: { type: integer }
            max: { type: integer }
        hops: { type: integer, minimum: 1, description: "Over several hops each RSSI describes only one, so the model's figures are absent." }
        distance_m: { type: number, minimum: 0 }
        expected_dbm: { type: number }
        deviation_db: { type: number, description: The mean of `local_rssi` less `expected_dbm`. }
        error_percent: { type: number }
        verdict: { type: string, enum: [pass, marginal, fail], description: Absent if no packet was sent. }
        message: { type: string, description: The reason for the verdict. }

    powers:
      description: "`local_rssi` is what the coordinator heard, and `remote_rssi` what the node heard."
      type: object
      additionalProperties: false
      required: [samples, mean_dbm, min_dbm, max_dbm]
      properties:
        samples: { type: integer, minimum: 1 }
        mean_dbm: { type: number, maximum: 0 }
        min_dbm: { type: integer, maximum: 0 }
        max_dbm: { type: integer, maximum: 0 }
        sigma_db: { type: number, minimum: 0, description: Absent for a single sample. }

    plainRequest:
      description: An empty payload counts as `{}`.
      type: object
      additionalProperties: false
      properties:
        transaction: { $ref: "#/components/schemas/transaction" }

    errorResponse:
      type: object
      additionalProperties: false
      required: [status, error]
      properties:
        status: { type: string, enum: [error] }
        error: { type: string, description: The cause as a sentence. }
        transaction: { $ref: "#/components/schemas/transaction" }

    rangeTestRequest:
      description: Options that are left out come from the config's `range_test`.
      anyOf: [{ required: [node] }, { required: [cancel] }]
      type: object
      additionalProperties: false
      properties:
        node: { type: string, description: An address or a name. }
        count: { $ref: "#/components/schemas/packets" }
        interval_ms: { type: integer, minimum: 50, maximum: 60000 }
        timeout_ms: { type: integer, minimum: 50, maximum: 60000 }
        payload_bytes: { type: integer, minimum: 8, maximum: 84 }
        distance_m: { type: number, minimum: 0.1, maximum: 100000, description: Replaces the distance that the config gives. }
        cancel: { type: boolean }
        transaction: { $ref: "#/components/schemas/transaction" }

    rangeTestResponse:
      type: object
      additionalProperties: false
      required: [status, data]
      properties:
        status: { type: string, enum: [ok] }
        transaction: { $ref: "#/components/schemas/transaction" }
        data:
          type: object
          additionalProperties: false
          required: [test, node, count]
          properties:
            test: { $ref: "#/components/schemas/test" }
            node: { $ref: "#/components/schemas/address" }
            name: { $ref: "#/components/schemas/name" }
            count: { $ref: "#/components/schemas/packets" }

    discoverResponse:
      type: object
      additionalProperties: false
      required: [status, data]
      properties:
        status: { type: string, enum: [ok] }
        transaction: { $ref: "#/components/schemas/transaction" }
        data:
          type: object
          additionalProperties: false
          required: [duration_ms]
          properties:
            duration_ms: { type: integer, description: How long the nodes have to answer. }

    permitJoinRequest:
      type: object
      additionalProperties: false
      oneOf: [{ required: [time] }, { required: [minutes] }]
      properties:
        time: { type: integer, minimum: 0, maximum: 254, description: Seconds. 0 closes the mesh. }
        minutes: { type: integer, minimum: 1, maximum: 120, description: "For a longer window, which the gateway keeps renewing." }
        transaction: { $ref: "#/components/schemas/transaction" }

    permitJoinResponse:
      type: object
      additionalProperties: false
      required: [status, data]
      properties:
        status: { type: string, enum: [ok] }
        transaction: { $ref: "#/components/schemas/transaction" }
        data:
          type: object
          additionalProperties: false
          required: [time]
          properties:
            time: { type: integer }

    radioSettings:
      type: object
      description: Keyed by AT command. NI is text, and the others are numbers.
      additionalProperties: { type: [integer, string] }

    nodeSettingsRequest:
      type: object
      additionalProperties: false
      required: [node]
      properties:
        node: { type: string, description: An address or a name. }
        set: { $ref: "#/components/schemas/radioSettings" }
        cancel: { type: boolean, description: Drops what is pending for the node. }
        transaction: { $ref: "#/components/schemas/transaction" }

    nodeSettingsResponse:
      type: object
      additionalProperties: false
      required: [status, data]
      properties:
        status: { type: string, enum: [ok] }
        transaction: { $ref: "#/components/schemas/transaction" }
        data:
          type: object
          additionalProperties: false
          required: [node, state]
          properties:
            node: { $ref: "#/components/schemas/address" }
            state: { type: string, enum: [done, pending, cancelled] }
            settings: { $ref: "#/components/schemas/radioSettings" }
            pending: { $ref: "#/components/schemas/radioSettings" }
            report_interval_s: { type: integer, minimum: 1, description: "The time between its samples, by these settings." }

    resetBaselineRequest:
      type: object
      additionalProperties: false
      properties:
        node: { type: string, description: "An address or a name. Without it, every baseline is forgotten." }
        transaction: { $ref: "#/components/schemas/transaction" }

    resetBaselineResponse:
      type: object
      additionalProperties: false
      required: [status, data]
      properties:
        status: { type: string, enum: [ok] }
        transaction: { $ref: "#/components/schemas/transaction" }
        data:
          type: object
          additionalProperties: false
          properties:
            node: { $ref: "#/components/schemas/address" }

    editNodeRequest:
      description: A node that has no position needs both `lat` and `lon`.
      anyOf: [{ required: [name] }, { required: [lat] }, { required: [lon] }]
      type: object
      additionalProperties: false
      required: [node]
      properties:
        node: { type: string, description: An address or a name. }
        name: { type: string, minLength: 1, maxLength: 64, description: No other node may have it. }
        lat: { type: number, minimum: -90, maximum: 90 }
        lon: { type: number, minimum: -180, maximum: 180 }
        transaction: { $ref: "#/components/schemas/transaction" }

    removeNodeRequest:
      type: object
      additionalProperties: false
      required: [node]
      properties:
        node: { type: string, description: An address or a name. }
        leave: { type: boolean, description: Also tells the radio to leave the mesh. }
        force: { type: boolean, description: Clears the topics of an address that the gateway does not know. }
        transaction: { $ref: "#/components/schemas/transaction" }

    replaceNodeRequest:
      type: object
      additionalProperties: false
      required: [node, with]
      properties:
        node: { type: string, description: An address or a name. }
        with: { type: string, description: "The new radio's address, or its own name once it has been heard. It must not be in the config." }
        leave: { type: boolean, description: Also tells the old radio to leave the mesh. }
        transaction: { $ref: "#/components/schemas/transaction" }

    nodeChangeResponse:
      type: object
      additionalProperties: false
      required: [status, data]
      properties:
        status: { type: string, enum: [ok] }
        transaction: { $ref: "#/components/schemas/transaction" }
        data:
          type: object
          additionalProperties: false
          required: [node, warnings]
          properties:
            node: { $ref: "#/components/schemas/address" }
            with: { $ref: "#/components/schemas/address" }
            name: { $ref: "#/components/schemas/name" }
            lat: { type: number, minimum: -90, maximum: 90 }
            lon: { type: number, minimum: -180, maximum: 180 }
            leave: { type: boolean, description: Present and true if the old radio has been told to leave. }
            warnings: { type: array, items: { type: string }, description: What `ceibo check` would say of the config afterwards. }

    configRequest:
      description: With none of `set`, `replace` and `reset`, it reads the config. See config.md and config.schema.json.
      type: object
      additionalProperties: false
      properties:
        set: { type: object, description: Keys to merge into the config. }
        replace: { type: object, description: A whole config. }
        reset: { type: boolean, description: Goes back to the installed config. }
        dry_run: { type: boolean, description: "Answers as the change would, and changes nothing." }
        transaction: { $ref: "#/components/schemas/transaction" }

    configResponse:
      type: object
      additionalProperties: false
      required: [status, data]
      properties:
        status: { type: string, enum: [ok] }
        transaction: { $ref: "#/components/schemas/transaction" }
        data:
          type: object
          additionalProperties: false
          properties:
            restarting: { type: boolean, description: The answer to a change. It is false when nothing differs or nodes are only renamed or moved. }
            dry_run: { type: boolean, description: True when the request was only a dry run. }
            warnings: { type: array, items: { type: string }, description: "What the change takes away, then what `ceibo check` would warn of." }
            removed:
              type: object
              additionalProperties: false
              required: [rules, nodes]
              properties:
                rules: { type: array, items: { type: string }, description: The names of the rules that the change removes. }
                nodes: { type: array, items: { type: string }, description: The addresses that it takes out of `nodes`. }
            config: { type: object, description: "The config in use, with its password withheld." }
            source: { type: string, enum: [installed, remote] }
            on_trial: { type: boolean, description: Whether it has yet to prove that it reaches the broker. }
            rolled_back: { type: boolean, description: Whether the last change was undone. }

    disarmRequest:
      type: object
      additionalProperties: false
      required: [rule, for_s]
      properties:
        rule: { type: string, description: The rule's name in the config. }
        for_s: { type: integer, minimum: 0, maximum: 604800, description: "How long, from now. With 0 the rule is armed again." }
        nodes: { type: array, minItems: 1, maxItems: 64, items: { type: string }, description: "Addresses or names. Without it, every node." }
        transaction: { $ref: "#/components/schemas/transaction" }

    disarmResponse:
      type: object
      additionalProperties: false
      required: [status, data]
      properties:
        status: { type: string, enum: [ok] }
        transaction: { $ref: "#/components/schemas/transaction" }
        data:
          type: object
          additionalProperties: false
          required: [disarmed]
          properties:
            disarmed: { $ref: "#/components/schemas/disarmed" }

    disarmed:
      description: The rules that are disarmed. It is empty when all are armed.
      type: array
      items:
        type: object
        additionalProperties: false
        required: [rule, remaining_s]
        properties:
          rule: { type: string }
          nodes: { type: array, items: { $ref: "#/components/schemas/address" }, description: Absent when it is every node. }
          remaining_s: { type: integer, minimum: 0 }
          until: { $ref: "#/components/schemas/time" }

    restartResponse:
      type: object
      additionalProperties: false
      required: [status, data]
      properties:
        status: { type: string, enum: [ok] }
        data: { type: object, additionalProperties: false }
        transaction: { $ref: "#/components/schemas/transaction" }

    updateState: { type: string, enum: [idle, receiving, paused, restarting, trial, installed, rolled_back] }

    rollbackReason: { type: string, enum: [damaged, load_failed, crashed, hung, restarted, no_config, no_radio, no_broker, unknown] }

    updateRequest:
      description: Without `step`, it only asks where the update stands.
      type: object
      additionalProperties: false
      properties:
        step: { type: string, enum: [offer, piece, install] }
        package: { type: integer, minimum: 0, description: As the answer to the offer gave it. }
        offset: { type: integer, minimum: 0, description: Where a piece begins. }
        force: { type: boolean, description: Go on while a critical alarm is raised. }
        transaction: { $ref: "#/components/schemas/transaction" }

    updateResponse:
      type: object
      additionalProperties: false
      required: [status, data]
      properties:
        status: { type: string, enum: [ok] }
        data:
          type: object
          additionalProperties: false
          required: [state, version]
          properties:
            state: { $ref: "#/components/schemas/updateState" }
            target: { type: string, description: "The version that is being sent or tried, or was kept or undone." }
            percent: { type: integer, minimum: 0, maximum: 100, description: How much of it is stored. }
            reason: { $ref: "#/components/schemas/rollbackReason" }
            message: { type: string, description: "The reason, as a sentence." }
            version: { type: string, description: The version that runs. }
            wait: { type: string, description: Why no piece is taken and nothing is installed for now. }
            package: { type: integer, description: Names the package that is being received. }
            received: { type: integer, minimum: 0, description: The offset of the next piece. }
        transaction: { $ref: "#/components/schemas/transaction" }

    homeAssistantDevice:
      description: The keys are Home Assistant's abbreviations. See home-assistant.md.
      type: object
      additionalProperties: false
      required: [dev, o, avty, cmps]
      properties:
        dev:
          type: object
          additionalProperties: false
          required: [ids, name, mdl]
          properties:
            ids: { type: string }
            name: { type: string }
            mdl: { type: string }
            sn: { $ref: "#/components/schemas/address" }
            via_device: { type: string }
        o:
          type: object
          additionalProperties: false
          required: [name]
          properties:
            name: { type: string }
        avty: { $ref: "#/components/schemas/homeAssistantAvailability" }
        cmps: { type: object, additionalProperties: { $ref: "#/components/schemas/homeAssistantEntity" } }

    homeAssistantAvailability:
      type: array
      items:
        type: object
        additionalProperties: false
        required: [t, val_tpl]
        properties:
          t: { type: string }
          val_tpl: { type: string }

    homeAssistantEntity:
      type: object
      additionalProperties: false
      description: One that has only `p` is to be deleted.
      required: [p]
      properties:
        p: { type: string, enum: [sensor, binary_sensor, button, update] }
        name: { type: string }
        uniq_id: { type: string }
        stat_t: { type: string }
        val_tpl: { type: string }
        json_attr_t: { type: string }
        unit_of_meas: { type: string }
        dev_cla: { type: string }
        stat_cla: { type: string }
        ent_cat: { type: string }
        pl_on: { type: string }
        pl_off: { type: string }
        cmd_t: { type: string }
        pl_prs: { type: string }
        avty: { $ref: "#/components/schemas/homeAssistantAvailability" }
        avty_mode: { type: string }
